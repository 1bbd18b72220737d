package web

import (
	"encoding/hex"
	"fmt"
	"math"
	"strings"
)

// color is red, green and blue in sRGB.
type color [3]byte

var (
	white, black  = color{255, 255, 255}, color{}
	defaultAccent = color{0x1f, 0x4f, 0xd8}
	// The backgrounds in kit/base.css that leave text the least contrast.
	lightGround, darkGround = color{0xee, 0xf0, 0xf4}, color{0x22, 0x28, 0x33}
)

// readable is WCAG's least contrast for text.
const readable = 4.5

// parseColor takes the "#" as optional, since one starts a comment in a Caddyfile.
func parseColor(written string) (color, error) {
	if written = strings.TrimSpace(written); written == "" {
		return defaultAccent, nil
	}
	digits := strings.TrimPrefix(written, "#")
	if len(digits) == 3 {
		digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
	}
	rgb, err := hex.DecodeString(digits)
	if err != nil || len(rgb) != len(color{}) {
		return color{}, fmt.Errorf("%q is not a colour in hex, such as 1f4fd8", written)
	}
	return color(rgb), nil
}

func (c color) String() string { return "#" + hex.EncodeToString(c[:]) }

func (c color) luminance() (sum float64) {
	for i, weight := range [3]float64{0.2126, 0.7152, 0.0722} {
		if v := float64(c[i]) / 255; v <= 0.04045 {
			sum += weight * v / 12.92
		} else {
			sum += weight * math.Pow((v+0.055)/1.055, 2.4)
		}
	}
	return sum
}

func contrast(a, b color) float64 {
	x, y := a.luminance()+0.05, b.luminance()+0.05
	return max(x, y) / min(x, y)
}

// ink is black or white, whichever reads better on c. One of them is always readable.
func (c color) ink() color {
	if contrast(c, white) >= readable {
		return white
	}
	return black
}

// against moves c towards black or white until it has the contrast on ground.
func (c color) against(ground color, least float64) color {
	end, moved := ground.ink(), c
	for share := 0.02; contrast(moved, ground) < least && moved != end; share = min(share+0.02, 1) {
		for i := range moved {
			moved[i] = byte(math.Round(float64(c[i])*(1-share) + float64(end[i])*share))
		}
	}
	return moved
}

// accentCSS keeps the accent itself for fills, and derives what text needs.
func accentCSS(accent color) []byte {
	return fmt.Appendf(nil, ":root { --accent: %s; --on-accent: %s; --link: %s; }\n"+
		"@media screen and (prefers-color-scheme: dark) { :root { --link: %s; } }\n",
		accent, accent.ink(), accent.against(lightGround, readable), accent.against(darkGround, readable+1.5))
}
