// esbuild writes the imported styles to a file beside the script.
export {};
