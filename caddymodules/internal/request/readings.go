package request

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// A request with more readings than this, or with longer ones in all, is refused
// without trying them.
const (
	mostReadings     = 128
	mostReadingBytes = 256 << 10
)

// A reading is what some app would take a request to ask for.
type reading struct{ method, host, path string }

// unambiguous is the quick test that nearly every request passes: it is well formed,
// and has one reading.
func unambiguous(r *http.Request) bool {
	u := r.URL
	return u.RawPath == "" && u.Scheme == "" && plainPath(u.Path) && r.Host == hostReading(r.Host) &&
		r.Method == strings.ToUpper(r.Method) && (r.Method == http.MethodGet || !strings.ContainsAny(u.RawQuery, "_%"))
}

func plainPath(path string) bool {
	last := byte(0)
	for i := range len(path) {
		c := path[i]
		if c <= ' ' || c > '~' || c == '%' || c == ';' || c == '\\' || c == '?' || c == '#' || c == '/' && (last == '/' || last == '.') {
			return false
		}
		last = c
	}
	return last != '.' && strings.HasPrefix(path, "/")
}

// readingsOf lists every reading of a well-formed request, Caddy's own first. It
// returns none if there are too many.
func readingsOf(r *http.Request) (all []reading) {
	paths, methods, hosts := pathReadings(r.URL), methodReadings(r), slices.Compact([]string{r.Host, hostReading(r.Host)})
	if count := len(paths) * len(methods) * len(hosts); count > mostReadings || count > 1 && count*len(r.URL.Path) > mostReadingBytes {
		return nil
	}
	for _, method := range methods {
		for _, host := range hosts {
			for _, path := range paths {
				all = append(all, reading{method, host, path})
			}
		}
	}
	return all
}

// The choices that apps make about a path, in the order in which they make them. An
// app takes one function from each row.
var pathChoices = [][]func(string) string{
	{unchanged, dropParameters, cutAtAny(";")},
	{decode, decodeAllButSlashes, decodeWhatMustBeEncoded, func(path string) string { return decode(decode(path)) }},
	{unchanged, dropParameters},
	{unchanged, strings.NewReplacer(`\`, "/").Replace},
	{unchanged, cutAtAny("?#")},
	{unchanged, trimSegments},
	{unchanged, keepEmptySegments},
	// Four letters turn into ASCII when their case is changed. Caddy reads the Kelvin
	// sign as k and a dotted I as i. Some apps do not, and some fold the other two.
	{unchanged, strings.NewReplacer("\u212a", "_", "\u0130", "_", "\u017f", "s", "\u0131", "i").Replace},
}

func pathReadings(u *url.URL) []string {
	paths := []string{u.EscapedPath()}
	for _, choices := range pathChoices {
		var next []string
		for _, path := range paths {
			for _, choose := range choices {
				if read := choose(path); !slices.Contains(next, read) {
					next = append(next, read)
				}
			}
		}
		if paths = next; len(paths) > mostReadings || len(paths)*len(u.Path) > mostReadingBytes {
			break
		}
	}
	return paths
}

func unchanged(path string) string { return path }

func cutAtAny(marks string) func(string) string {
	return func(path string) string {
		if at := strings.IndexAny(path, marks); at >= 0 {
			return path[:at]
		}
		return path
	}
}

func eachSegment(path string, change func(string) string) string {
	segments := strings.Split(path, "/")
	for i, segment := range segments {
		segments[i] = change(segment)
	}
	return strings.Join(segments, "/")
}

// dropParameters reads /a;v=1/b as /a/b, as servlet containers do.
func dropParameters(path string) string { return eachSegment(path, cutAtAny(";")) }

// trimSegments drops the spaces that Spring does, and the final dots that Windows does.
func trimSegments(path string) string {
	return eachSegment(path, func(segment string) string {
		segment = strings.TrimFunc(segment, func(r rune) bool { return r <= ' ' || r == '\u0085' || r == '\u00a0' || r == '\ufeff' })
		if segment == ".." {
			return segment
		}
		return strings.TrimRight(segment, ". ")
	})
}

// keepEmptySegments names each empty segment, so that a matcher does not merge it away.
func keepEmptySegments(path string) string {
	return strings.ReplaceAll(strings.ReplaceAll(path, "//", "/_/"), "//", "/_/")
}

func decode(path string) string { return decodeUnless(path, func(byte) bool { return false }) }

// decodeAllButSlashes is for routers that split a path before they decode it.
func decodeAllButSlashes(path string) string {
	return decodeUnless(path, func(c byte) bool { return c == '/' })
}

// decodeWhatMustBeEncoded is for routers that compare the bytes as they were sent, as
// Express does: to them /%61dmin is not /admin, but /caf%C3%A9 is the only way to ask
// for /café.
func decodeWhatMustBeEncoded(path string) string {
	return decodeUnless(path, func(c byte) bool {
		return 'a' <= c|0x20 && c|0x20 <= 'z' || '-' <= c && c <= '9' || c == '_'
	})
}

// decodeUnless leaves alone an escape that is malformed, or whose byte is to be kept.
func decodeUnless(path string, keep func(byte) bool) string {
	if !strings.Contains(path, "%") {
		return path
	}
	decoded := make([]byte, 0, len(path))
	for i := 0; i < len(path); i++ {
		c := path[i]
		if c == '%' && i+3 <= len(path) {
			if text, err := url.PathUnescape(path[i : i+3]); err == nil && !keep(text[0]) {
				c, i = text[0], i+2
			}
		}
		decoded = append(decoded, c)
	}
	return string(decoded)
}

// methodReadings adds the method in capitals, as Django reads it, and any that the
// request asks to have used in its place.
func methodReadings(r *http.Request) []string {
	asked := []string{r.Method}
	if r.Method != http.MethodGet {
		asked = append(asked, r.URL.Query()["_method"]...)
	}
	for _, name := range methodHeaders {
		asked = append(asked, r.Header[name]...)
	}
	methods := []string{r.Method}
	for method := range strings.SplitSeq(strings.ToUpper(strings.Join(asked, ",")), ",") {
		if method = strings.TrimSpace(method); len(methods) <= mostReadings && !slices.Contains(methods, method) {
			methods = append(methods, method)
		}
	}
	return methods
}

// hostReading is the host less a final dot and whatever follows its name or port. An
// app would know that host, but Caddy's matcher does not.
func hostReading(host string) string {
	if strings.HasPrefix(host, "[") {
		return host
	}
	name, port, _ := strings.Cut(host, ":")
	read := decode(name)
	if end := strings.IndexFunc(read, func(c rune) bool { return c < '-' || c == ';' || c == '=' }); end >= 0 {
		read = read[:end]
	}
	if read = strings.TrimRight(read, "."); read == name && !strings.ContainsFunc(port, func(c rune) bool { return c < '0' || c > '9' }) {
		return host
	}
	return read
}
