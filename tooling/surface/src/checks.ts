import ts from "typescript";

const printer = ts.createPrinter({ removeComments: true });

/** A node's code on one line. */
export function textOf(node: ts.Node): string {
  return printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/\s+/g, " ");
}

/** What is known of the package around a declaration. */
export interface Surroundings {
  checker: ts.TypeChecker;
  /** The classes that no entry point exports, by name. */
  hidden: Map<string, ts.ClassDeclaration>;
}

/** Statements that compile while the present export of this name can stand in for this declaration. */
export function checksOf(node: ts.Node, surroundings: Surroundings, importedAs?: string): string[] {
  if (ts.isFunctionDeclaration(node)) return [`${importedAs} satisfies ${signature(node)};`];
  if (ts.isVariableDeclaration(node)) {
    const type = textOf((node.type ?? node.initializer) as ts.Node);
    return [`${importedAs} satisfies ${type.replace("unique ", "")};`];
  }
  if (ts.isTypeAliasDeclaration(node)) return [aliasCheck(node)];
  if (!ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node)) return [];

  const members: readonly Member[] = node.members;
  const bases =
    node.heritageClauses
      ?.filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
      .flatMap(({ types }) => [...types]) ?? [];
  const isOptions =
    ts.isInterfaceDeclaration(node) && bases.length === 0 && node.members.every((one) => one.questionToken);
  return [
    ...bases.flatMap((base) => baseChecks(node, base, surroundings)),
    ...(isOptions ? [`${generics(node)}() => ({}) satisfies ${instance(node)};`] : []),
    ...members.flatMap((member) => memberChecks(node, member)),
  ];
}

type Owner = ts.ClassDeclaration | ts.InterfaceDeclaration;
type Member = ts.ClassElement | ts.TypeElement;

function aliasCheck(node: ts.TypeAliasDeclaration): string {
  const old = `(old: ${textOf(node.type)}) => old satisfies ${instance(node)};`;
  if (!ts.isConditionalTypeNode(node.type)) return generics(node) + old;
  // TypeScript cannot compare two conditional types until their arguments are known.
  const widest = node.typeParameters?.map(
    ({ name, constraint }) => `type ${name.text} = ${constraint ? textOf(constraint) : "unknown"}; `,
  );
  return `{ ${widest?.join("") ?? ""}${old} }`;
}

function baseChecks(
  owner: Owner,
  base: ts.ExpressionWithTypeArguments,
  surroundings: Surroundings,
): string[] {
  const hidden = surroundings.hidden.get(textOf(base.expression));
  if (!hidden) {
    // The keys are spelt out, because one that the base gains later is not promised for its heirs.
    const keys = surroundings.checker
      .getTypeAtLocation(base)
      .getProperties()
      .filter(isPublicName)
      .map(({ name }) => `"${name}"`);
    return [
      `${generics(owner)}(now: ${instance(owner)}) => now satisfies ${textOf(base)};`,
      `${generics(owner)}(key: ${keys.join(" | ") || "never"}) => key satisfies keyof ${instance(owner)};`,
    ];
  }
  // Users cannot name this base class, so only its public members are promised.
  const typeArguments = hidden.typeParameters?.map(
    ({ name }, index) => `type ${name.text} = ${textOf(base.typeArguments?.[index] as ts.Node)}; `,
  );
  return hidden.members
    .filter((member) => member.name && !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Protected))
    .flatMap((member) => memberChecks(owner, member))
    .map((check) => `{ ${typeArguments?.join("") ?? ""}${check} }`);
}

function isPublicName({ name, valueDeclaration }: ts.Symbol): boolean {
  const flags = valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : 0;
  return /^[a-z$]/i.test(name) && !(flags & ts.ModifierFlags.NonPublicAccessibilityModifier);
}

function memberChecks(owner: Owner, member: Member): string[] {
  const has = (flag: ts.ModifierFlags) => (ts.getCombinedModifierFlags(member) & flag) !== 0;
  const [name, self, params] = [owner.name?.text, instance(owner), generics(owner)];
  if (has(ts.ModifierFlags.Private)) return [];
  if (ts.isConstructorDeclaration(member)) {
    const type = `abstract new ${params}(${member.parameters.map(textOf).join(", ")}) => ${self}`;
    return has(ts.ModifierFlags.Protected) ? [] : [`${name} satisfies ${type};`];
  }
  if (ts.isCallSignatureDeclaration(member))
    return [`${params}(now: ${self}) => now satisfies ${signature(member)};`];
  if (!member.name || ts.isSetAccessor(member) || isHidden(member.name)) return [];

  const key = ts.isComputedPropertyName(member.name) ? textOf(member.name) : `["${textOf(member.name)}"]`;
  const isMethod = ts.isMethodDeclaration(member) || ts.isMethodSignature(member);
  const { type: declared, questionToken, initializer } = member as ts.PropertyDeclaration;
  const text = isMethod ? signature(member) : textOf((declared ?? initializer) as ts.Node);
  const type = `(${text.replace(/\bthis\b(?!:)/g, self)})`;
  const read = (object: string) => `${object}${key} satisfies ${type}${questionToken ? " | undefined" : ""}`;
  if (has(ts.ModifierFlags.Static)) return [`${read(name as string)};`];
  if (has(ts.ModifierFlags.Protected))
    return [`{ abstract class Heir${params} extends ${self} { check() { ${read("this")}; } } }`];

  // An optional property is what users give, and may widen. The others are read, and may not.
  const isGiven = !isMethod && !ts.isGetAccessor(member) && !has(ts.ModifierFlags.Readonly);
  return [
    ...(isGiven ? [`${params}(now: ${self}, old: ${type}) => { now${key} = old; };`] : []),
    ...(isGiven && questionToken ? [] : [`${params}(now: ${self}) => ${read("now")};`]),
  ];
}

/** Whether a member's key is private, or a symbol that no entry point gives out. */
function isHidden(name: ts.PropertyName): boolean {
  if (ts.isPrivateIdentifier(name)) return true;
  return ts.isComputedPropertyName(name) && !/^\[(Symbol\.|OPEN\])/.test(textOf(name));
}

function signature(node: ts.SignatureDeclaration): string {
  return `${generics(node)}(${node.parameters.map(textOf).join(", ")}) => ${textOf(node.type as ts.Node)}`;
}

function generics({
  typeParameters,
}: {
  typeParameters?: ts.NodeArray<ts.TypeParameterDeclaration>;
}): string {
  return typeParameters ? `<${typeParameters.map(textOf).join(", ")}>` : "";
}

function instance({ name, typeParameters }: Owner | ts.TypeAliasDeclaration): string {
  return name?.text + (typeParameters ? `<${typeParameters.map((one) => one.name.text).join(", ")}>` : "");
}
