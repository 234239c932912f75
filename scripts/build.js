// Bundles the command, the library and the viewer's page. One file loads several times faster than Effect's many modules.
import { readFileSync } from "node:fs"
import { dirname } from "node:path"
import { build } from "esbuild"

/** @type {{ dependencies: Record<string, string> }} */
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"))

// What most runs need goes into the bundle. The rest stays in node_modules, to be loaded on first use.
const bundled = /^(effect|@effect\/.*|yaml|ignore|diff|openai|undici)$/

/** @type {import("esbuild").BuildOptions} */
const common = {
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  logLevel: "warning",
}

// The page is passed on, in the package and in every shared file, so it carries its libraries' licences.
const licences = [
  "preact/LICENSE",
  "uplot/LICENSE",
  "@tanstack/virtual-core/LICENSE",
  "lowlight/license",
  "highlight.js/LICENSE",
  "effect/LICENSE",
].map((file) => `${dirname(file)}\n${readFileSync(`node_modules/${file}`, "utf8").replaceAll("\r", "")}`)

await Promise.all([
  build({
    ...common,
    entryPoints: { dg: "src/cli/main.ts" },
    external: Object.keys(dependencies).filter((name) => !bundled.test(name)),
    // Bundled CommonJS packages call `require` for Node's own modules.
    banner: {
      js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
    },
  }),
  // The library leaves every package out, so that its users share one copy of Effect with it.
  build({
    ...common,
    entryPoints: { index: "src/index.ts", resolver: "src/runtime/plugins/Resolver.ts" },
    packages: "external",
  }),
  build({
    entryPoints: ["viewer/main.tsx"],
    outdir: "dist/viewer",
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2023",
    // Named here, so that the build needs no tsconfig.
    tsconfigRaw: { compilerOptions: { jsx: "react-jsx", jsxImportSource: "preact" } },
    banner: { js: `/*\n${licences.join("\n")}*/` },
    logLevel: "warning",
  }),
])
