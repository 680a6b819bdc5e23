// Paths are relative to the root of the repository, where `npm run lint` runs ESLint.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  // These scripts share one scope, and TypeScript checks their names.
  {
    files: ["src/inspect/page/*.js"],
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] },
  },
  { files: ["tests/page/*.js"], languageOptions: { globals: globals.node } },
];
