import type { Theme } from "vitepress";
import DefaultTheme from "vitepress/theme";
import { defineAsyncComponent } from "vue";
import "../../playground/view/playground.css";

export default {
  extends: DefaultTheme,
  enhanceApp({ app }) {
    app.component(
      "Playground",
      defineAsyncComponent(async () => (await import("../../playground/view/playground.js")).Playground),
    );
  },
} satisfies Theme;
