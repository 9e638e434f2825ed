import { defineConfig } from "vitepress";
import { repositoryLinks } from "./repository-links.js";
import { sidebar } from "./sidebar.js";

export default defineConfig({
  title: "procflow",
  description: "Stream data through async iterables",
  outDir: "dist",
  srcExclude: ["dist/**"],
  head: [["link", { rel: "icon", href: "data:," }]],
  markdown: { config: repositoryLinks },
  transformPageData({ relativePath, frontmatter }) {
    // Their tables and code need the width.
    if (/^(index|steps|recipes|flatdata|migrating|playground)\.md$/.test(relativePath))
      frontmatter.aside = false;
  },
  vite: {
    esbuild: { jsx: "automatic", jsxImportSource: "vue" },
    worker: { format: "es" },
    build: { target: "es2022" },
  },
  themeConfig: {
    nav: [
      { text: "Manual", link: "/" },
      { text: "API", link: "/api/" },
      { text: "Playground", link: "/playground" },
    ],
    sidebar: sidebar(),
    outline: [2, 3],
    search: { provider: "local" },
  },
});
