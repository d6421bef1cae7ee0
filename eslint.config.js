import js from "@eslint/js";
import globals from "globals";

export default [
    js.configs.recommended,
    {
        linterOptions: { reportUnusedDisableDirectives: "error" },
        rules: {
            complexity: ["error", 15],
            eqeqeq: "error",
            "max-len": ["error", { code: 110, ignoreUrls: true }],
            "no-eval": "error",
            "no-implied-eval": "error",
            "no-shadow": "error",
            "no-var": "error",
            "prefer-const": "error",
        },
    },
    {
        files: ["web/**"],
        languageOptions: { globals: globals.browser },
        rules: {
            // A contact's text must never be parsed as markup.
            "no-restricted-properties": [
                "error",
                ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
            ],
        },
    },
    {
        // Browser tests also hold functions that run inside the page.
        files: ["tests/**"],
        languageOptions: { globals: { ...globals.node, ...globals.browser } },
    },
];
