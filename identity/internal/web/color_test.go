package web

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestContrastIsWCAGs(t *testing.T) {
	for c, want := range map[color]float64{black: 21, white: 1, {0x76, 0x76, 0x76}: 4.54, {0, 0, 0xff}: 8.59} {
		if got := contrast(c, white); math.Abs(got-want) > 0.01 {
			t.Errorf("%s on white: %.2f, want %.2f", c, got, want)
		}
	}
}

func TestEveryAccentIsReadable(t *testing.T) {
	css, err := builtIn.ReadFile("assets/kit/base.css")
	if err != nil {
		t.Fatal(err)
	}
	for _, ground := range []color{lightGround, darkGround} {
		if !strings.Contains(string(css), "--sunken: "+ground.String()) {
			t.Fatalf("base.css no longer has the background %s", ground)
		}
	}
	random := rand.NewChaCha8([32]byte{1})
	accents := append(make([]color, 2000), white, color{255, 255, 0}, lightGround, darkGround)
	for i, accent := range accents {
		if 0 < i && i < 2000 {
			_, _ = random.Read(accent[:])
		}
		for _, pair := range [][2]color{
			{accent.ink(), accent}, {accent.against(lightGround, readable), lightGround}, {accent.against(darkGround, readable), darkGround},
		} {
			if got := contrast(pair[0], pair[1]); got < readable {
				t.Fatalf("accent %s: %s on %s has a contrast of %.2f", accent, pair[0], pair[1], got)
			}
		}
	}
	if got := defaultAccent.against(lightGround, readable); got != defaultAccent {
		t.Errorf("a readable accent became %s", got)
	}
}
