import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import importX from "eslint-plugin-import-x";
import reactHooks from "eslint-plugin-react-hooks";
import globals from "globals";
import tseslint from "typescript-eslint";

/** A folder of src/ may import only from those before it. */
const LAYERS = [
  "dsp",
  "block",
  "recording",
  "graph",
  "engine",
  "experiment",
  "report",
  "node",
  "testing",
  "studio",
  "cli",
];
/** These run in a browser too, and are handed their blocks. */
const PORTABLE = LAYERS.slice(0, LAYERS.indexOf("node"));
/** The same order holds among the folders of src/experiment. */
const EXPERIMENT_LAYERS = ["statistics", "importance", "search", "design", "storage", "execution"];

const ASSEMBLYSCRIPT = "src/dsp/**/*.{kernel,inline}.ts";

const forbid = (...patterns) => ({ "no-restricted-imports": ["error", { patterns }] });
const nodeModules = {
  regex: "^(node:|piscina$|jiti$)",
  message: "Node's modules belong in src/node and src/cli.",
};
const concreteBlocks = {
  regex: "/(blocks/|library\\.js$)|^hopflow",
  message: "This layer is handed a registry.",
};

/** Squares and whole powers of two are the same everywhere. Other powers differ between versions of Node. */
const EXACT_POWERS = [
  "[right.value=2]",
  "[left.value=2][right.raw=/^\\d+n?$/]",
  "[left.value=2][right.callee.object.name='Math'][right.callee.property.name=/^(floor|ceil|round)$/]",
];
const nativePowers = [
  `BinaryExpression[operator='**']:not(${EXACT_POWERS.join(", ")})`,
  "AssignmentExpression[operator='**=']",
  "MemberExpression[object.name='Math']:matches([property.name='pow'], [property.value='pow'])",
  "VariableDeclarator[init.name='Math'] Property[key.name='pow']",
].map((selector) => ({ selector, message: "Its bits depend on the version of Node. Use pow of src/dsp." }));
const nativeTanh = {
  selector: "MemberExpression[object.name='Math'][property.name='tanh']",
  message: "Its bits depend on the JavaScript engine. Use tanh of src/dsp.",
};
const bareJstat = {
  selector: "MemberExpression[object.name='jStat']:not(CallExpression[callee.name='withOwnPow'] *)",
  message: "jStat calls Math.pow. Call it inside withOwnPow.",
};

const layerRules = LAYERS.map((layer, i) => {
  const later = LAYERS.slice(i + 1).join("|") || "$^";
  const upwards = {
    regex: `^(\\.\\./)+(${later})/`,
    message: `src/${layer} may not import from a later layer.`,
  };
  return {
    files: [`src/${layer}/**`],
    rules: PORTABLE.includes(layer) ? forbid(upwards, nodeModules, concreteBlocks) : forbid(upwards),
  };
});

const importanceInternals = {
  regex: "(?<!/engine)/importance/(?!index\\.js$)",
  message: "Importance sampling is reached through its index.",
};
const experimentRules = EXPERIMENT_LAYERS.map((layer, i) => {
  const later = [...EXPERIMENT_LAYERS.slice(i + 1), ...LAYERS.slice(LAYERS.indexOf("experiment") + 1)];
  const upwards = {
    regex: `^(\\.\\./)+(${later.join("|")})/`,
    message: `src/experiment/${layer} may not import from a later layer.`,
  };
  return {
    files: [`src/experiment/${layer}/**`],
    rules: forbid(upwards, nodeModules, concreteBlocks, importanceInternals),
  };
});

export default defineConfig(
  globalIgnores(["dist", "**/*.generated.ts"]),
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { "no-eval": "error", "no-new-func": "error", eqeqeq: "error" },
  },
  { files: ["**/*.{ts,tsx}"], extends: [tseslint.configs.strict] },
  {
    files: ["src/**/*.{ts,tsx}", "blocks/**/*.ts"],
    ignores: [ASSEMBLYSCRIPT],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "no-restricted-syntax": ["error", ...nativePowers, nativeTanh, bareJstat],
    },
  },
  // In AssemblyScript == is the strict comparison.
  { files: [ASSEMBLYSCRIPT], rules: { eqeqeq: "off" } },
  {
    files: ["src/**/*.{ts,tsx}", "blocks/**/*.ts"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts", ".tsx"],
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: { "import-x/no-cycle": ["error", { includeTypes: true, ignoreExternal: true }] },
  },
  ...layerRules,
  ...experimentRules,
  {
    files: ["src/studio/{model,browser}/**/*.{ts,tsx}"],
    plugins: { "react-hooks": reactHooks },
    rules: {
      ...forbid(nodeModules, { regex: "/(node|server|cli)/", message: "This code runs in a browser." }),
      "react-hooks/rules-of-hooks": "error",
      "react-hooks/exhaustive-deps": "error",
    },
  },
  {
    files: ["blocks/**"],
    rules: forbid({
      regex: "^(?!hopflow/(block|dsp|recording)$)",
      message: "So that it can be copied out, a block imports only hopflow/block, /dsp and /recording.",
    }),
  },
);
