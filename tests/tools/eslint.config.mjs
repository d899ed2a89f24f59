import js from '@eslint/js';

/** @type {(...names: string[]) => Record<string, string>} */
const readonly = (...names) => Object.fromEntries(names.map(name => [name, 'readonly']));

export default [
  js.configs.recommended,
  { files: ['src/**/*.js'], languageOptions: { sourceType: 'script', globals: readonly('document', 'ImageData') } },
  { files: ['tests/**/*.mjs'], languageOptions: { globals: readonly('process') } },
];
