// Where our pages and routes are. Scripts name each by its default path.

const { api = "/api/v1", pages = "/auth" } = document.documentElement.dataset;

/**
 * What a default path becomes under api_prefix and pages_prefix. It mirrors Move in
 * internal/prefix, for the routes that pages call.
 * @param {string} usual
 */
export function path(usual) {
  return usual.replace(/^\/auth(?=$|[/?#])|^\/api\/v1(?=\/)(?!\/admin\/)/, (prefix) => (prefix === "/auth" ? pages : api));
}
