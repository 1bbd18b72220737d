// A link's #fragment, on its way through sign-in.

/**
 * Gives a URL this page's fragment, unless it has its own. A server never sees the fragment
 * of a gated link, but the browser keeps it across the redirect to our page. It stays a
 * fragment from page to page, out of every log, since some apps keep a key there.
 * @param {string} url
 */
export function withFragment(url) {
  return url.includes("#") ? url : url + location.hash;
}
