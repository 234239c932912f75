import { resolve } from "node:path"
import ts from "typescript"
import { expect, it } from "vitest"
import * as library from "../../src/index.ts"

/** Every public name, types included. */
const publicNames = () => {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] }
  const host = ts.createCompilerHost(options)

  // No name comes from a dependency, whose types take long to read.
  host.fileExists = (path) => !path.includes("node_modules") && ts.sys.fileExists(path)

  const program = ts.createProgram([resolve("src/index.ts")], options, host)
  const checker = program.getTypeChecker()
  const original = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)

  const below = (module, prefix) =>
    checker.getExportsOfModule(module).flatMap((symbol) => {
      const [name, meant] = [prefix + symbol.name, original(symbol)]
      if (meant.flags & ts.SymbolFlags.ValueModule) return below(meant, `${name}.`)

      const isValue = name.split(".").reduce((value, key) => value[key], library) !== undefined

      return [{ name: isValue ? name : `${name} (type)`, comment: meant.getDocumentationComment(checker) }]
    })

  return below(checker.getSymbolAtLocation(program.getSourceFile(resolve("src/index.ts"))), "")
}

// A released name stays for good. After adding one on purpose, run: npx vitest run Exports -u
it("the public names are the chosen ones, and each has a doc comment", async () => {
  const names = publicNames()

  await expect(
    `${names
      .map(({ name }) => name)
      .toSorted()
      .join("\n")}\n`,
  ).toMatchFileSnapshot("exports.txt")
  expect(names.filter(({ comment }) => comment.length === 0).map(({ name }) => name)).toEqual([])
})
