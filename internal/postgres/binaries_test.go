package postgres

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

// publicDir can be crossed by the user that PostgreSQL runs as.
func publicDir(t *testing.T) string {
	dir := testkit.ShortDir(t)
	if err := os.Chmod(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	return dir
}

func versionScript(major int) string {
	return fmt.Sprintf("#!/bin/sh\necho 'postgres (PostgreSQL) %d.1'\n", major)
}

// mirror serves files in the layout and format of the real download.
func mirror(t *testing.T, files map[string]string, corrupt bool) *httptest.Server {
	var jar bytes.Buffer
	outer := zip.NewWriter(&jar)
	entry, _ := outer.Create("postgres-some-platform.txz")
	compressed, _ := xz.NewWriter(entry)
	inner := tar.NewWriter(compressed)
	for name, content := range files {
		_ = inner.WriteHeader(&tar.Header{Name: name, Size: int64(len(content)), Mode: 0o755})
		_, _ = io.WriteString(inner, content)
	}
	_ = inner.WriteHeader(&tar.Header{Name: "lib/libpq.so", Typeflag: tar.TypeSymlink, Linkname: "libpq.so.5"})
	if err := errors.Join(inner.Close(), compressed.Close(), outer.Close()); err != nil {
		t.Fatal(err)
	}
	sum := sha256.Sum256(jar.Bytes())
	if corrupt {
		jar.WriteByte(0)
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, ".jar.sha256") {
			fmt.Fprintf(w, "%x\n", sum)
		} else {
			_, _ = w.Write(jar.Bytes())
		}
	}))
	t.Cleanup(server.Close)
	return server
}

func TestChoiceAmongInstalledVersions(t *testing.T) {
	root := publicDir(t)
	for _, major := range []int{12, 15, 16, 18} {
		dir := filepath.Join(root, fmt.Sprint(major))
		if err := errors.Join(
			os.Mkdir(dir, 0o755),
			os.WriteFile(filepath.Join(dir, "initdb"), nil, 0o755),
			os.WriteFile(filepath.Join(dir, "postgres"), []byte(versionScript(major)), 0o755),
		); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		name, onPath string
		major        int
		want         string
	}{
		{"PATH comes first", "15", 0, "15"},
		{"else the newest", "none", 0, "18"},
		{"never one too old", "12", 0, "18"},
		{"always the one that made the data", "18", 16, "16"},
	} {
		s := source{path: []string{filepath.Join(root, c.onPath)}, places: []string{filepath.Join(root, "*")}}
		if got := filepath.Base(s.installed(t.Context(), c.major)); got != c.want {
			t.Errorf("%s: got %s", c.name, got)
		}
	}
}

func TestDownloadIsUsedAndKept(t *testing.T) {
	real, err := defaultSource().binaries(t.Context(), 0, os.Stderr)
	if err != nil {
		t.Fatal(err)
	}
	// The stand-in's programs are the real ones, under the version that we ask for.
	server := mirror(t, map[string]string{
		"./bin/initdb": fmt.Sprintf("#!/bin/sh\nexec '%s/initdb' \"$@\"\n", real),
		"./bin/postgres": fmt.Sprintf("#!/bin/sh\n[ \"$1\" = --version ] || exec '%s/postgres' \"$@\"\n%s",
			real, versionScript(defaultMajor)),
	}, false)
	from := &source{mirror: server.URL, cache: filepath.Join(publicDir(t), "cache")}

	var progress strings.Builder
	db, err := StartWith(t.Context(), Options{Dir: t.TempDir(), Volatile: true, Progress: &progress, source: from})
	if err != nil {
		t.Fatal(err)
	}
	if err := db.Stop(); err != nil || !strings.Contains(progress.String(), "Downloading") {
		t.Errorf("stop: %v; progress: %q", err, &progress)
	}
	server.Close()
	if _, err := from.binaries(t.Context(), 0, io.Discard); err != nil {
		t.Errorf("with the mirror gone: %v", err)
	}
}

func TestAnOlderDownloadServesUntilTheNewOneArrives(t *testing.T) {
	cache := publicDir(t)
	old := filepath.Join(cache, "17.5.0-"+platform(), "bin")
	if err := errors.Join(
		os.MkdirAll(old, 0o755),
		os.WriteFile(filepath.Join(old, "initdb"), nil, 0o755),
		os.WriteFile(filepath.Join(old, "postgres"), []byte(versionScript(17)), 0o755),
	); err != nil {
		t.Fatal(err)
	}
	down := httptest.NewServer(http.NotFoundHandler())
	defer down.Close()
	from := source{mirror: down.URL, cache: cache}
	if dir, err := from.binaries(t.Context(), 17, io.Discard); dir != old {
		t.Errorf("with the mirror down: %q, %v", dir, err)
	}
	if dir, err := from.binaries(t.Context(), 16, io.Discard); err == nil {
		t.Errorf("data made by 16 would be opened by %s", dir)
	}
	from.mirror = mirror(t, map[string]string{"bin/initdb": "", "bin/postgres": versionScript(17)}, false).URL
	if dir, err := from.binaries(t.Context(), 17, io.Discard); !strings.Contains(dir, releases[17]) {
		t.Errorf("with the mirror up: %q, %v", dir, err)
	}
}

func TestAMirrorWithoutTheNewestBuildGivesAnOlderOne(t *testing.T) {
	full := mirror(t, map[string]string{"bin/initdb": "", "bin/postgres": versionScript(17)}, false).Config.Handler
	behind := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.URL.Path, olderRelease) {
			full.ServeHTTP(w, r)
		} else {
			http.NotFound(w, r)
		}
	}))
	defer behind.Close()
	from := &source{mirror: behind.URL, cache: filepath.Join(publicDir(t), "cache")}
	if dir, err := from.binaries(t.Context(), 0, io.Discard); !strings.Contains(dir, olderRelease) {
		t.Errorf("got %q, %v", dir, err)
	}
}

func TestFailedDownloadSaysWhatToInstall(t *testing.T) {
	programs := map[string]string{"bin/initdb": "", "bin/postgres": versionScript(16)}
	missing := httptest.NewServer(http.NotFoundHandler())
	defer missing.Close()
	for cause, server := range map[string]*httptest.Server{
		"404":        missing,
		"SHA-256":    mirror(t, programs, true),
		"escapes":    mirror(t, map[string]string{"../outside": "x"}, false),
		"do not run": mirror(t, map[string]string{"bin/initdb": "", "bin/postgres": "\x7fELF"}, false),
	} {
		from := source{mirror: server.URL, cache: publicDir(t)}
		_, err := from.binaries(t.Context(), 16, io.Discard)
		if err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), installCommand(16)) {
			t.Errorf("%s: %v", cause, err)
		}
		if left, _ := os.ReadDir(from.cache); len(left) > 0 {
			t.Errorf("%s: left %v in the cache", cause, left)
		}
	}
}
