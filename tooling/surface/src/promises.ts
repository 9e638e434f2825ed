import ts from "typescript";
import { checksOf, type Surroundings, textOf } from "./checks.js";

/**
 * TypeScript that compiles for as long as a package keeps what its declarations in `dist` promise.
 * `entries` maps each specifier to its declaration file. An exported name stands for its present type,
 * so that each declaration is held to its own text and may gain members. A class that is not among the
 * `values` is only a type, which nobody can construct.
 */
export function promisesOf(dist: string, entries: Map<string, string>, values: Set<string>): string {
  const program = ts.createProgram([...entries.values()], { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const isOwn = (file: ts.SourceFile) => file.fileName.startsWith(dist);
  const lines = new Set<string>();
  const exported = new Map<ts.Node, string>();
  const taken = new Set<string>();

  for (const [index, [specifier, file]] of [...entries].entries()) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file) as ts.SourceFile) as ts.Symbol;
    for (const symbol of checker.getExportsOfModule(module)) {
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const own = (target.declarations ?? []).filter(
        (node) => isOwn(node.getSourceFile()) && !ts.isModuleBlock(node.parent) && !exported.has(node),
      );
      const local = own.length > 0 && !taken.has(target.name) ? target.name : `${symbol.name}_${index}`;
      taken.add(local);
      lines.add(
        `import { ${symbol.name}${local === symbol.name ? "" : ` as ${local}`} } from "${specifier}";`,
      );
      for (const node of own) exported.set(node, local);
    }
  }

  const statements = program
    .getSourceFiles()
    .filter(isOwn)
    .flatMap((file) => [...file.statements]);
  const hidden = new Map(
    statements
      .filter(ts.isClassDeclaration)
      .filter((node) => !exported.has(node))
      .map((node) => [node.name?.text as string, node]),
  );
  const surroundings = { checker, hidden };
  const imported = new Set<string>();
  for (const statement of statements) {
    const node = ts.isVariableStatement(statement)
      ? (statement.declarationList.declarations[0] as ts.Node)
      : statement;
    for (const line of exported.has(node)
      ? checksOf(node, surroundings, exported.get(node))
      : support(statement, surroundings, imported))
      lines.add(line);
  }
  const isUsable = (line: string) =>
    !line.includes(" satisfies abstract new ") || values.has(line.split(" ")[0] as string);
  return `${[...lines].filter(isUsable).join("\n")}\n`;
}

/** What the checks need of a statement that declares no export. Each name is `imported` once. */
function support(statement: ts.Statement, surroundings: Surroundings, imported: Set<string>): string[] {
  if (ts.isExportDeclaration(statement)) return [];
  if (ts.isImportDeclaration(statement)) {
    const from = textOf(statement.moduleSpecifier);
    const names = statement.importClause?.namedBindings;
    if (from[1] === "." || !names) return [];
    if (ts.isNamespaceImport(names)) return [textOf(statement)];
    return names.elements
      .filter(({ name }) => imported.size < imported.add(name.text).size)
      .map((name) => `import { ${textOf(name)} } from ${from};`);
  }
  // Members that the package adds to another's interface.
  if (ts.isModuleDeclaration(statement))
    return (statement.body as ts.ModuleBlock).statements.flatMap((node) => checksOf(node, surroundings));
  // A copy of a class would be another type, and users cannot name this one.
  if (ts.isClassDeclaration(statement)) {
    const parameters = statement.typeParameters?.map(textOf);
    return [`type ${statement.name?.text}${parameters ? `<${parameters}>` : ""} = any;`];
  }
  return [textOf(statement)];
}
