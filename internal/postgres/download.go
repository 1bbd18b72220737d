package postgres

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/ulikunitz/xz"
)

// releases are builds of the zonky embedded-postgres-binaries project, by major
// version. Keep the old ones: a data directory needs the major that made it.
var releases = map[int]string{14: "14.23.0", 15: "15.18.0", 16: "16.14.0", 17: "17.12.0", 18: "18.7.0"}

// olderRelease is for a mirror that lacks the newest build of the default major version.
const olderRelease = "17.5.0"

const maxDownload = 256 << 20

var errNotPublished = errors.New("404 Not Found")

// download returns the directory of the programs, fetching them unless they are
// in the cache.
func (s *source) download(ctx context.Context, major int, release string, progress io.Writer) (string, error) {
	if release == "" {
		return "", fmt.Errorf("no download is known for version %d", major)
	}
	if s.cache == "" {
		return "", errors.New("there is no cache directory, as HOME is not set")
	}
	home := filepath.Join(s.cache, release+"-"+platform())
	bin := filepath.Join(home, "bin")
	if majorIn(ctx, bin) == major {
		return bin, nil
	}

	fmt.Fprintf(progress, "PostgreSQL is not installed. Downloading %s into %s, once.\n", release, s.cache)
	artifact := "embedded-postgres-binaries-" + platform()
	address := fmt.Sprintf("%s/io/zonky/test/postgres/%s/%s/%[2]s-%[3]s.jar", s.mirror, artifact, release)
	published, err := fetch(ctx, address+".sha256")
	if err != nil {
		return "", err
	}
	jar, err := fetch(ctx, address)
	if err != nil {
		return "", err
	}
	sum := sha256.Sum256(jar)
	if want := strings.Fields(string(published)); len(want) == 0 || !strings.EqualFold(want[0], hex.EncodeToString(sum[:])) {
		return "", fmt.Errorf("%s does not match its published SHA-256", address)
	}

	if err := install(jar, home); err != nil {
		return "", fmt.Errorf("unpacking %s: %w", address, err)
	}
	if majorIn(ctx, bin) != major {
		return "", errors.Join(fmt.Errorf("the programs in %s do not run on this system", address), os.RemoveAll(home))
	}
	return bin, nil
}

// earlierDownload finds any build of the major version in the cache, or returns "".
func (s *source) earlierDownload(ctx context.Context, major int) string {
	entries, _ := os.ReadDir(s.cache)
	for _, entry := range entries {
		if bin := filepath.Join(s.cache, entry.Name(), "bin"); strings.HasSuffix(entry.Name(), platform()) && majorIn(ctx, bin) == major {
			return bin
		}
	}
	return ""
}

func platform() string {
	name := runtime.GOOS + "-" + strings.Replace(runtime.GOARCH, "arm64", "arm64v8", 1)
	if _, err := os.Stat("/etc/alpine-release"); err == nil {
		name += "-alpine"
	}
	return name
}

func fetch(ctx context.Context, address string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Minute)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	resp, err := http.DefaultClient.Do(req)
	if err != nil {
		return nil, err
	}
	defer resp.Body.Close()
	if resp.StatusCode == http.StatusNotFound {
		return nil, fmt.Errorf("%s: %w", address, errNotPublished)
	} else if resp.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("%s: %s", address, resp.Status)
	}
	return io.ReadAll(http.MaxBytesReader(nil, resp.Body, maxDownload))
}

// install unpacks jar so that home appears whole or not at all.
func install(jar []byte, home string) error {
	archive, err := zip.NewReader(bytes.NewReader(jar), int64(len(jar)))
	if err != nil {
		return err
	}
	names, _ := fs.Glob(archive, "*.txz")
	if len(names) != 1 {
		return errors.New("it does not hold exactly one .txz archive")
	}
	txz, err := archive.Open(names[0])
	if err != nil {
		return err
	}
	defer txz.Close()
	stream, err := xz.NewReader(bufio.NewReader(txz))
	if err != nil {
		return err
	}

	cache := filepath.Dir(home)
	if err := os.MkdirAll(cache, 0o700); err != nil {
		return err
	}
	staging, err := os.MkdirTemp(cache, "unpacking-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(staging)
	if err := untar(tar.NewReader(stream), staging); err != nil {
		return err
	}
	if err := errors.Join(share(staging), os.Chmod(cache, sharedMode)); err != nil {
		return err
	}
	// Another process may have got there first.
	if err := os.Rename(staging, home); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}

func untar(archive *tar.Reader, dir string) error {
	root, err := os.OpenRoot(dir) // no entry or link can write outside it
	if err != nil {
		return err
	}
	defer root.Close()
	for {
		entry, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		name := filepath.Clean(entry.Name)
		if err := root.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			return err
		}
		switch entry.Typeflag {
		case tar.TypeSymlink:
			err = root.Symlink(entry.Linkname, name)
		case tar.TypeLink:
			err = root.Link(entry.Linkname, name)
		case tar.TypeReg:
			var content []byte
			if content, err = io.ReadAll(io.LimitReader(archive, maxDownload)); err == nil {
				err = root.WriteFile(name, content, 0o600)
			}
		}
		if err != nil {
			return err
		}
	}
}

// sharedMode lets the user that PostgreSQL runs as use what root unpacked.
const sharedMode = 0o755

// share sets modes outright, whatever the umask.
func share(dir string) error {
	return filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type() == fs.ModeSymlink {
			return err
		}
		return os.Chmod(path, sharedMode) //nolint:gosec // nobody else can write in dir
	})
}
