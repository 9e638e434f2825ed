// Plumbing for flatdata that needs a file system. It promises users nothing.
export { LocalFile } from "./platform/local-file.js";
export { platform } from "./platform/node.js";
