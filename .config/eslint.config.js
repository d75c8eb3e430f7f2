import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/, and the list of modules, top down. Each imports only from the rows below its own. */
const rows = [
  ['cli'],
  ['study', 'view'],
  ['run'],
  ['plugins', 'autosetup'],
  ['modules.js'],
  ['matter'],
  ['diagnostics', 'refinement', 'gauge'],
  ['initial', 'stability', 'sampling'],
  ['model'],
  ['elliptic', 'evolve', 'io'],
  ['mesh', 'spacetime'],
  ['kernel', 'parallel'],
  ['params'],
  ['symbolic'],
];

const importsRunOneWay = rows.flatMap((row, depth) =>
  row
    .filter((name) => !name.endsWith('.js'))
    .map((folder) => {
      const closed = rows.slice(0, depth + 1).flatMap((names) => names.filter((name) => name !== folder));
      const pattern = {
        regex: `^(\\.\\./)+(${[...closed, 'index\\.js'].join('|')})(/|$)`,
        message: `${folder}/ imports only from the folders below it: see docs/architecture.md.`,
      };
      return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] } };
    }),
);

export default typescript.config(
  { ignores: ['dist/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['exe/ollinaxis', 'exe/ollingraph', 'exe/ollingraph2D', 'exe/*.js'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  importsRunOneWay,
);
