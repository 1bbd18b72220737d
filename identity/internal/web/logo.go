package web

import (
	"encoding/xml"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"

	"github.com/queue-origin/queue-origin/internal/textfile"
)

const maxLogo = 1 << 20

const builtInMark = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32" width="32" height="32">` +
	`<rect width="32" height="32" rx="8" fill="%s"/><g fill="none" stroke="%s" stroke-width="2" stroke-linecap="round" stroke-linejoin="round">` +
	`<path d="M16 7l7.5 3v5.5c0 4.5-3 7.8-7.5 9.5-4.5-1.7-7.5-5-7.5-9.5V10z"/><path d="M13 16l2.2 2.2 4-4.4"/></g></svg>`

// readLogo returns an image and the extension of its real type, whatever the
// file is called. With no path, it draws a mark in the accent.
func readLogo(path string, accent color) (image []byte, extension string, err error) {
	if path == "" {
		return fmt.Appendf(nil, builtInMark, accent, accent.ink()), ".svg", nil
	}
	f, err := os.Open(path) //nolint:gosec // The operator names the file.
	if err != nil {
		return nil, "", err
	}
	defer func() { _ = f.Close() }()
	if image, err = io.ReadAll(io.LimitReader(f, maxLogo+1)); err != nil {
		return nil, "", err
	}
	if len(image) > maxLogo {
		return nil, "", fmt.Errorf("%s is larger than %d MiB", path, maxLogo>>20)
	}
	sniffed := http.DetectContentType(image)
	for extension, mediaType := range mediaTypes {
		if mediaType == sniffed {
			return image, extension, nil
		}
	}
	if isSVG(image) {
		return image, ".svg", nil
	}
	return nil, "", fmt.Errorf("%s is not a PNG, JPEG, GIF, WebP or ICO image, or an SVG with its xmlns", path)
}

// isSVG asks for the namespace, without which a browser draws nothing.
func isSVG(image []byte) bool {
	text, err := textfile.Decode(image)
	if err != nil {
		return false
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Strict = false
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		token, err := decoder.Token()
		if err != nil {
			return false
		}
		if root, ok := token.(xml.StartElement); ok {
			return root.Name == xml.Name{Space: "http://www.w3.org/2000/svg", Local: "svg"}
		}
	}
}
