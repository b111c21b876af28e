/** The templates of this folder by file name, as the build precompiles them. */
declare const templates: Record<string, (view: object, options?: { helpers: object }) => string>;
export default templates;
