import { tests } from "@procflow/config/vitest";

export default tests({ server: { deps: { external: [/\/dist\//] } } });
