#!/usr/bin/env node
import { compileBundle, readProgram } from "./bundle.js";
import { readBytecode } from "./bytecode.js";

const isNode = !("deno" in process.versions || "bun" in process.versions);
const program = readProgram(__dirname);

compileBundle(__dirname, program, isNode ? readBytecode(__dirname, program) : undefined).run(require);
