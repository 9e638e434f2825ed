// Compiles assembly/ to build/kernels.wasm, and to a module that holds the same bytes as text.
import binaryen from "assemblyscript/binaryen";
import { $, fs } from "zx";

await $`asc --config assembly/asconfig.json`;

// The engines do not inline across WebAssembly calls, and `@inline` is a syntax that Biome cannot
// read. So every small function is inlined here.
const module = binaryen.readBinary(await fs.readFile("build/kernels.wasm"));
const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, MutableGlobals } = binaryen.Features;
module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | MutableGlobals);
binaryen.setOptimizeLevel(3);
binaryen.setShrinkLevel(0);
binaryen.setAlwaysInlineMaxSize(150);
// Function names stay, for profiles.
binaryen.setDebugInfo(true);
module.optimize();
const bytes = Buffer.from(module.emitBinary());

await fs.writeFile("build/kernels.wasm", bytes);
await fs.writeFile(
  "build/kernels.ts",
  `export const kernelsBase64: string = "${bytes.toString("base64")}";\n`,
);
