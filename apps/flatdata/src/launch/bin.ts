#!/usr/bin/env node
import { compileBundle } from "./bundle.js";
import { readBytecode } from "./bytecode.js";

const isNode = !("deno" in process.versions || "bun" in process.versions);

compileBundle(__dirname, isNode ? readBytecode(__dirname) : undefined).run(require);
