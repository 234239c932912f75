import * as fs from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Logger from "effect/Logger"
import * as Scope from "effect/Scope"
import type { Browser, BrowserContextOptions } from "playwright-core"
import { afterAll, beforeAll, describe, expect, onTestFinished } from "vitest"
import { chromiumPath, launchChromium } from "../../bench/viewer/chromium.js"
import { serve } from "../../src/servers/viewer/Server.ts"
import { share } from "../../src/servers/viewer/SharedFile.ts"
import { isThorough } from "../support/Thorough.ts"

export const scratch = () => {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "dg-test-")))
  onTestFinished(() => fs.rmSync(folder, { recursive: true }))

  return folder
}

/** Serves some runs in this process, until the test ends. */
export const served = async (...paths: Array<string>) => {
  const scope = Effect.runSync(Scope.make())
  const stop = () => Effect.runPromise(Scope.close(scope, Exit.void))
  onTestFinished(stop)

  return { address: await Effect.runPromise(Scope.extend(serve(paths, 0), scope)), stop }
}

/** Writes some runs as a file to share. */
export const shared = async (...paths: Array<string>) => {
  const file = join(scratch(), "page.html")
  await Effect.runPromise(
    Effect.provide(share(paths, file), [NodeFileSystem.layer, Logger.remove(Logger.defaultLogger)]),
  )

  return { address: pathToFileURL(file).href, html: fs.readFileSync(file, "utf8") }
}

let browser: Browser

/** A suite that has a browser. It is slow. Without Chromium it skips, or in CI fails. */
export const describeBrowser = (name: string, suite: () => void) => {
  if (!isThorough) return describe.skip(`${name} (slow: set DG_TEST_THOROUGH)`, suite)
  if (chromiumPath === undefined && !process.env.CI) return describe.skip(`${name} (needs Chromium)`, suite)

  return describe(name, () => {
    beforeAll(async () => {
      browser = await launchChromium()
    })
    afterAll(() => browser?.close())
    suite()
  })
}

/** Opens a page. The test fails if the page throws, breaks its policy or asks another origin for anything. */
export const open = async (address: string, options: BrowserContextOptions = {}) => {
  const page = await browser.newPage({ viewport: { width: 1300, height: 800 }, ...options })
  const faults: Array<string> = []

  page.on("pageerror", ({ message }) => faults.push(message))
  page.on("console", (line) => /Content.Security.Policy|Trusted/i.test(line.text()) && faults.push(line.text()))
  page.on("request", (request) => request.url().startsWith(address.split("#")[0]) || faults.push(request.url()))
  onTestFinished(async () => {
    await page.close()
    expect(faults).toEqual([])
  })

  await page.goto(address)

  /** The texts of some elements, to be waited for. */
  const texts = (selector: string) =>
    expect.poll(() => page.locator(selector).allTextContents(), { timeout: 30_000, interval: 25 })

  return { page, texts }
}

/** The selector of a card, such as "Step 3" or "Outcome". */
export const card = (title: string) => `article[aria-label="${title}"]`

export const chosenCard = 'article[aria-current="true"] h2'
