const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

const BROWSER_CODE = ['nodes/**/editor/**/*.ts'];
const NODE_ONLY_GLOBALS = Object.keys(globals.node).filter((name) => !(name in globals.browser));

/** One decision to a line, and no change of state hidden inside an expression. */
const PLAIN_STYLE = {
  'no-nested-ternary': 'error',
  'no-restricted-syntax': [
    'error',
    {
      selector: ':not(ExpressionStatement, ForStatement) > AssignmentExpression',
      message: 'Give the assignment a statement of its own.',
    },
    {
      selector: ':not(ExpressionStatement, ForStatement, SequenceExpression) > UpdateExpression',
      message: 'Count in a statement of its own.',
    },
    { selector: 'AssignmentExpression > ArrayPattern', message: 'Assign one thing at a time.' },
    {
      selector: 'ExpressionStatement > :matches(ConditionalExpression, LogicalExpression)',
      message: 'Use if.',
    },
    {
      selector: 'ImportExpression',
      message: 'A dynamic import would slip past the rules on imports.',
    },
  ],
  'max-lines': ['error', { max: 250, skipBlankLines: true, skipComments: true }],
};

const forbidImports = (regex, message) => ({
  'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
});

module.exports = defineConfig(
  { ignores: ['dist', '.demo', 'coverage', '.mutation', '**/node_modules'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'prefer-const': 'error', 'no-var': 'error' } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: {
        project: ['tsconfig.json', 'tsconfig.browser.json'],
        tsconfigRootDir: __dirname,
      },
    },
    rules: {
      ...PLAIN_STYLE,
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      // Users' text must stay text.
      'no-restricted-properties': [
        'error',
        { property: 'innerHTML' },
        { property: 'outerHTML' },
        { property: 'insertAdjacentHTML' },
      ],
    },
  },
  {
    files: ['lib/**/*.ts'],
    rules: forbidImports('^@?node-red|(^|/)nodes(/|$)', 'lib/ must work without Node-RED.'),
  },
  {
    files: ['nodes/**/*.ts'],
    ignores: BROWSER_CODE,
    rules: forbidImports('(^|/)editor(/|$)', 'That is browser code.'),
  },
  {
    files: BROWSER_CODE,
    rules: {
      ...forbidImports('^node:|^node-red$|(^|/)runtime/', 'That is server code.'),
      'no-restricted-globals': ['error', ...NODE_ONLY_GLOBALS],
    },
  },
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs', globals: globals.node } },
  { files: ['test/**/*.js'], languageOptions: { globals: globals.mocha } },
  {
    files: ['test/browser/**/*.js', 'test/support/editor.js', 'scripts/screenshots/*.js'],
    languageOptions: { globals: { ...globals.browser, RED: 'readonly', $: 'readonly' } },
  },
);
