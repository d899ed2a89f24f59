import js from '@eslint/js';
import globals from 'globals';

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  { files: ['src/**/*.js'], languageOptions: { sourceType: 'script' } },
  { files: ['tests/**/*.mjs'], languageOptions: { globals: globals.node } },
];
