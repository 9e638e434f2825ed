// Writes the API reference to api/. It reads the built declarations, which are what users' editors show.
import { fileURLToPath } from "node:url";
import { Application, Converter, ReflectionKind } from "typedoc";

// A name that several of these export is described under the first.
const entries = [
  "@procflow/iter",
  "@procflow/iter/operators",
  "@procflow/writable",
  "@procflow/process",
  "@procflow/process/testing",
  "@procflow/table",
  "@procflow/csv-wasm",
  "@procflow/transforms",
];
const declarationsOf = (entry) => fileURLToPath(import.meta.resolve(entry)).replace(/\.js$/, ".d.ts");
const files = entries.map(declarationsOf);

const app = await Application.bootstrapWithPlugins({
  plugin: ["typedoc-plugin-markdown"],
  name: "API reference",
  entryPoints: files,
  tsconfig: "scripts/tsconfig.api.json",
  out: "api",
  readme: "none",
  router: "module",
  entryFileName: "index",
  flattenOutputFiles: true,
  excludeExternals: true,
  excludeProtected: true,
  disableSources: true,
  groupOrder: ["Functions", "Classes", "*"],
  hidePageHeader: true,
  hideBreadcrumbs: true,
  useCustomAnchors: true,
  useCodeBlocks: true,
  expandParameters: true,
  sanitizeComments: true,
  parametersFormat: "table",
  interfacePropertiesFormat: "table",
  classPropertiesFormat: "table",
  tableColumnSettings: { hideInherited: true, hideOverrides: true, hideModifiers: true },
});

app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
  if (!reflection.kindOf(ReflectionKind.Module)) return;
  const file = context.getSymbolFromReflection(reflection).declarations[0].fileName;
  reflection.name = entries[files.indexOf(file)];
});

// A subclass links to its base, so repeating the base's members would only bury its own.
app.converter.on(
  Converter.EVENT_RESOLVE_BEGIN,
  ({ project }) => {
    for (const member of project.getReflectionsByKind(ReflectionKind.Method | ReflectionKind.Accessor)) {
      if (member.inheritedFrom || member.name === "[OPEN]") project.removeReflection(member);
    }
  },
  -1000,
);

// The compiler needs the narrowest overload first, but a reader needs the everyday one, which has the example.
app.converter.on(Converter.EVENT_RESOLVE_END, ({ project }) => {
  const hasExample = ({ comment }) => Number(comment?.getTag("@example") !== undefined);
  for (const { signatures } of project.getReflectionsByKind(ReflectionKind.Function)) {
    signatures?.sort((a, b) => hasExample(b) - hasExample(a));
  }
});

const project = await app.convert();
if (project) await app.generateOutputs(project);
if (!project || app.logger.hasErrors()) process.exitCode = 1;
