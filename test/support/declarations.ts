import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { repositoryRoot } from "./node";

const manifest = JSON.parse(readFileSync(join(repositoryRoot, "package.json"), "utf8"));

/** What users can import: "headwire", "headwire/fields" and so on. */
export const entryPoints: string[] = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith(".json"))
  .map((path) => `headwire${path.slice(1)}`);

/** Compiles files as if they stood in the package, where "headwire" is its built declarations. */
export function compile(files: Record<string, string>, options: ts.CompilerOptions = {}) {
  const settings: ts.CompilerOptions = {
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    moduleDetection: ts.ModuleDetectionKind.Force,
    types: ["node"],
    typeRoots: [join(repositoryRoot, "node_modules/@types")],
    allowJs: true,
    checkJs: true,
    strict: true,
    noEmit: true,
    ...options,
  };
  const pathOf = (name: string) => join(repositoryRoot, name).replaceAll("\\", "/");
  const texts = new Map(Object.entries(files).map(([name, text]) => [pathOf(name), text]));
  const host = ts.createCompilerHost(settings);
  host.readFile = (path) => texts.get(path) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...texts.keys()], settings, host);
  const fileOf = (name: string) => program.getSourceFile(pathOf(name)) as ts.SourceFile;
  return { program, fileOf };
}

export interface BuiltExport {
  name: string;
  comment: string;
}

/** Every export in the built declarations, types included, by entry point. */
export function builtExports(): Record<string, BuiltExport[]> {
  const imports = entryPoints.map((entry) => `import "${entry}";`).join("\n");
  const { program, fileOf } = compile({ "entries.ts": imports }, { types: [], noLib: true });
  const checker = program.getTypeChecker();
  const describe = (symbol: ts.Symbol): BuiltExport => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const comment = ts.displayPartsToString(target.getDocumentationComment(checker));
    return { name: symbol.name, comment };
  };
  const entries = fileOf("entries.ts").statements.map((statement, index) => {
    const module = checker.getSymbolAtLocation((statement as ts.ImportDeclaration).moduleSpecifier);
    if (module === undefined) throw new Error(`${entryPoints[index]} has no built declarations`);
    return [entryPoints[index], checker.getExportsOfModule(module).map(describe)];
  });
  return Object.fromEntries(entries);
}
