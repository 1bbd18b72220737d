// Package browser drives a real, headless Chromium from tests.
//
// It uses the browser that QUEUE_ORIGIN_CHROMIUM names, or else one on PATH.
// Names under .localhost and .test lead to 127.0.0.1, and no other resolves.
package browser

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-rod/rod"

	"github.com/queue-origin/queue-origin/internal/subprocess"
	"github.com/queue-origin/queue-origin/internal/testkit"
)

// Browser is a Chromium with an empty profile. Its pages share cookies.
type Browser struct {
	*rod.Browser
	t testing.TB
}

// New starts a browser that ends with the test. Flags are added to its command line.
func New(t testing.TB, flags ...string) *Browser {
	t.Helper()
	program := os.Getenv("QUEUE_ORIGIN_CHROMIUM")
	if program == "" {
		program = testkit.Need(t, "chromium", "chromium-browser", "google-chrome",
			"/Applications/Chromium.app/Contents/MacOS/Chromium",
			"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome")
	}
	address := launch(t, program, flags)
	ctx, cancel := context.WithCancel(context.Background())
	t.Cleanup(cancel)
	b := &Browser{Browser: rod.New().Context(ctx).ControlURL(address).NoDefaultDevice(), t: t}
	if err := b.Connect(); err != nil {
		t.Fatal(err)
	}
	return b
}

// launch does without rod's launcher, which unpacks a helper program and may
// download a browser.
func launch(t testing.TB, program string, flags []string) (address string) {
	t.Helper()
	dir, err := os.MkdirTemp("/tmp", "qo-browser-")
	if err != nil {
		t.Fatal(err)
	}
	group, err := subprocess.New(subprocess.Options{Remove: []string{dir}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(group.Close)
	log, err := os.Create(filepath.Join(dir, "log"))
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()

	args := []string{
		"--headless", "--user-data-dir=" + dir, "--remote-debugging-port=0", "--no-first-run", "--no-startup-window",
		"--disable-gpu", "--disable-dev-shm-usage", "--disable-extensions", "--disable-breakpad",
		"--use-mock-keychain", "--password-store=basic", "--lang=en-US", "--force-color-profile=srgb",
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic",
		"--disable-default-apps", "--no-pings", "--no-proxy-server",
		// The WebUI ones are pages of Chromium's own toolbar, which it would render unseen.
		"--disable-features=Translate,OptimizationHints,MediaRouter,AutofillServerCommunication,SpareRendererForSitePerProcess," +
			"InitialWebUI,PreloadTopChromeWebUI,WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,WebUIReloadButton",
		"--host-resolver-rules=MAP *.localhost 127.0.0.1, MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
		"--disable-background-timer-throttling", "--disable-renderer-backgrounding", "--disable-backgrounding-occluded-windows",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root otherwise
	}
	cmd := exec.Command(program, append(args, flags...)...)
	cmd.Env = append(os.Environ(), "TMPDIR="+dir, "XDG_CONFIG_HOME="+dir, "XDG_CACHE_HOME="+dir)
	cmd.Stdout, cmd.Stderr = log, log
	if err := group.Start(cmd); err != nil {
		t.Fatal(err)
	}
	exited := make(chan error, 1)
	go func() { exited <- cmd.Wait() }()

	testkit.Eventually(t, "Chromium to start", func() bool {
		select {
		case err := <-exited:
			output, _ := os.ReadFile(log.Name())
			t.Fatalf("%s ended as it started: %v\n%s", program, err, output)
		default:
		}
		text, _ := os.ReadFile(filepath.Join(dir, "DevToolsActivePort"))
		port, path, _ := strings.Cut(strings.TrimSpace(string(text)), "\n")
		address = "ws://127.0.0.1:" + port + path
		return path != ""
	})
	return address
}
