import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["**/test-results", "**/playwright-report"] },
  // tsc checks these for undefined names, and knows the browser's and Node's.
  {
    files: ["public/**/*.js", "examples/**/*.js"],
    extends: [js.configs.recommended],
    rules: { "no-undef": "off" },
  },
  {
    files: ["**/*.ts"],
    extends: [js.configs.recommended, typescript.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
  },
  // It has no code, and tsc checks it with the script that it describes.
  { files: ["public/embed.d.ts"], extends: [typescript.configs.disableTypeChecked] },
  // Its types exist only while client.spec.ts runs, which checks them.
  { files: ["**/client/*.ts"], extends: [typescript.configs.disableTypeChecked] },
);
