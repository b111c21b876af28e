/** The templates of this folder by file name, as the build precompiles them. */
declare const templates: Record<string, (view: object) => string>;
export default templates;
