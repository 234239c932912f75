const { sin, cos, PI } = Math

/** A place in the plane. */
export type Point = readonly [x: number, y: number]

/** A function of two numbers to minimize. */
export interface Landscape {
  readonly value: (point: Point) => number
  readonly gradient: (point: Point) => Point
  /** The range of both coordinates. */
  readonly range: readonly [low: number, high: number]
  /** The least value, as LLF-Bench rounds it. */
  readonly minimum: number
  /** The lowest point in the range. */
  readonly best: Point
  /** How many decimals the starting point has. */
  readonly decimals: number
}

/** LLF-Bench's eight test functions, by name. */
export const landscapes: Readonly<Record<string, Landscape>> = {
  Booth: {
    value: ([x, y]) => (x + 2 * y - 7) ** 2 + (2 * x + y - 5) ** 2,
    gradient: ([x, y]) => [10 * x + 8 * y - 34, 8 * x + 10 * y - 38],
    range: [-10, 10],
    minimum: 0,
    best: [1, 3],
    decimals: 2,
  },
  McCormick: {
    value: ([x, y]) => sin(x + y) + (x - y) ** 2 - 1.5 * x + 2.5 * y + 1,
    gradient: ([x, y]) => [cos(x + y) + 2 * (x - y) - 1.5, cos(x + y) - 2 * (x - y) + 2.5],
    range: [-1.5, 4],
    minimum: -1.9133,
    // The minimum itself, at y = -1.547, is just outside the range. This point is within 0.003 of its value.
    best: [-0.529, -1.5],
    decimals: 4,
  },
  Rosenbrock: {
    value: ([x, y]) => (1 - x) ** 2 + (y - x ** 2) ** 2,
    gradient: ([x, y]) => [2 * (x - 1) - 4 * x * (y - x ** 2), 2 * (y - x ** 2)],
    range: [-5, 10],
    minimum: 0,
    best: [1, 1],
    decimals: 2,
  },
  SixHumpCamel: {
    value: ([x, y]) => (4 - 2.1 * x ** 2 + x ** 4 / 3) * x ** 2 + x * y + (4 * y ** 2 - 4) * y ** 2,
    gradient: ([x, y]) => [8 * x - 8.4 * x ** 3 + 2 * x ** 5 + y, x + 16 * y ** 3 - 8 * y],
    range: [-2, 2],
    minimum: -1.0316,
    best: [0.0898, -0.7126],
    decimals: 4,
  },
  Bohachevsky: {
    value: ([x, y]) => x ** 2 + 2 * y ** 2 - 0.3 * cos(3 * PI * x) - 0.4 * cos(4 * PI * y) + 0.7,
    gradient: ([x, y]) => [2 * x + 0.9 * PI * sin(3 * PI * x), 4 * y + 1.6 * PI * sin(4 * PI * y)],
    range: [-100, 100],
    minimum: 0,
    best: [0, 0],
    decimals: 4,
  },
  RotatedHyperEllipsoid: {
    value: ([x, y]) => 2 * x ** 2 + y ** 2,
    gradient: ([x, y]) => [4 * x, 2 * y],
    range: [-65.536, 65.536],
    minimum: 0,
    best: [0, 0],
    decimals: 2,
  },
  Matyas: {
    value: ([x, y]) => 0.26 * (x ** 2 + y ** 2) - 0.48 * x * y,
    gradient: ([x, y]) => [0.52 * x - 0.48 * y, 0.52 * y - 0.48 * x],
    range: [-10, 10],
    minimum: 0,
    best: [0, 0],
    decimals: 4,
  },
  ThreeHumpCamel: {
    value: ([x, y]) => 2 * x ** 2 - 1.05 * x ** 4 + x ** 6 / 6 + x * y + y ** 2,
    gradient: ([x, y]) => [4 * x - 4.2 * x ** 3 + x ** 5 + y, x + 2 * y],
    range: [-5, 5],
    minimum: 0,
    best: [0, 0],
    decimals: 4,
  },
}
