import type { Generator } from "../Generator.ts"

/** In the order of their action numbers. */
export const directions = ["north", "east", "west", "south"] as const
export type Direction = (typeof directions)[number]

/** One room of a house. */
export interface Room {
  readonly name: string
  readonly doors: Map<Direction, Room>
  object?: string
}

/** A move along a route, with the room that it leads to. */
export interface Leg {
  readonly direction: Direction
  readonly room: Room
}

/** A tree of rooms, so that one route alone leads from a room to the treasure. */
export interface House {
  readonly entrance: Room
  readonly treasure: Room
  readonly routeFrom: (room: Room) => ReadonlyArray<Leg>
}

const roomCount = 20
const [shortestRoute, longestRoute] = [5, 14]
const roomTypes = ["kitchen", "bedroom", "lobby", "toilet", "balcony", "corridor", "drawing room"]
const objects = ["lamp", "table", "couch", "television", "fridge"]
const opposite = { north: "south", east: "west", west: "east", south: "north" } as const

/** The directions in which a room has no door. */
export const wallsOf = (room: Room): ReadonlyArray<Direction> =>
  directions.filter((direction) => !room.doors.has(direction))

/** Grows the tree breadth-first: the loop also visits the rooms that it adds. */
const growRooms = ({ pick, shuffle, integer }: Generator): ReadonlyArray<Room> => {
  const rooms: Array<Room> = []

  const addRoom = (): Room => {
    const type = pick(roomTypes)
    const earlier = rooms.filter(({ name }) => name.startsWith(type))
    const room: Room = { name: `${type}-${earlier.length + 1}`, doors: new Map() }
    rooms.push(room)

    return room
  }

  addRoom()

  for (const room of rooms) {
    const walls = shuffle(wallsOf(room))
    const children = Math.min(integer(1, walls.length - 1), roomCount - rooms.length)

    for (const direction of walls.slice(0, children)) {
      const child = addRoom()
      room.doors.set(direction, child)
      child.doors.set(opposite[direction], room)
    }
  }

  return rooms
}

const furnish = (rooms: ReadonlyArray<Room>, { shuffle, uniform }: Generator): void => {
  const unused = [...shuffle(objects)]

  for (const room of shuffle(rooms)) {
    const object = uniform() < 0.25 ? unused.pop() : undefined
    if (object !== undefined) room.object = object
  }
}

const routesTo = (goal: Room): ReadonlyMap<Room, ReadonlyArray<Leg>> => {
  const routes = new Map<Room, ReadonlyArray<Leg>>([[goal, []]])

  for (const [room, route] of routes) {
    for (const [direction, neighbour] of room.doors) {
      if (!routes.has(neighbour)) routes.set(neighbour, [{ direction: opposite[direction], room }, ...route])
    }
  }

  return routes
}

/** A house by chance. Its entrance is 5 to 14 moves from the treasure, if any room is. */
export const buildHouse = (generator: Generator): House => {
  const rooms = growRooms(generator)
  furnish(rooms, generator)

  const treasure = generator.pick(rooms)
  const routes = routesTo(treasure)
  const routeFrom = (room: Room) => routes.get(room) ?? []

  const others = rooms.filter((room) => room !== treasure)
  const distant = others.filter((room) => {
    const { length } = routeFrom(room)

    return length >= shortestRoute && length <= longestRoute
  })

  return { entrance: generator.pick(distant.length > 0 ? distant : others), treasure, routeFrom }
}
