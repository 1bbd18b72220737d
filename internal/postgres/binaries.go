package postgres

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
)

const (
	oldestMajor  = 14
	defaultMajor = 17
)

// source says where PostgreSQL's programs come from.
type source struct {
	path   []string // directories, in order of preference
	places []string // patterns of directories; the newest version wins
	mirror string   // a Maven repository
	cache  string   // where downloads are unpacked
}

func defaultSource() *source {
	s := &source{
		path: filepath.SplitList(os.Getenv("PATH")),
		places: []string{
			"/usr/lib/postgresql/*/bin",         // Debian, Ubuntu
			"/usr/pgsql-*/bin",                  // Red Hat
			"/usr/libexec/postgresql*",          // Alpine
			"/opt/homebrew/opt/postgresql*/bin", // Homebrew
			"/usr/local/opt/postgresql*/bin",
			"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
			"/Applications/Postgres.app/Contents/Versions/*/bin",
		},
		mirror: "https://repo1.maven.org/maven2",
	}
	// Root's own cache is out of reach of the user that PostgreSQL runs as.
	if os.Geteuid() == 0 {
		s.cache = "/var/cache/queue-origin-postgres"
	} else if dir, err := os.UserCacheDir(); err == nil {
		s.cache = filepath.Join(dir, "queue-origin", "postgres")
	}
	return s
}

// binaries finds or fetches the directory of the programs for a major version.
// Zero takes any version that is recent enough.
func (s *source) binaries(ctx context.Context, major int, progress io.Writer) (string, error) {
	if dir := s.installed(ctx, major); dir != "" {
		return dir, nil
	}
	wanted := cmp.Or(major, defaultMajor)
	dir, err := s.download(ctx, wanted, releases[wanted], progress)
	if errors.Is(err, errNotPublished) && wanted == defaultMajor && s.earlierDownload(ctx, wanted) == "" {
		dir, err = s.download(ctx, wanted, olderRelease, progress)
	}
	if err == nil {
		return dir, nil
	}
	// An upgrade of ours must not stop a machine that cannot download from opening its data.
	if dir := s.earlierDownload(ctx, wanted); dir != "" {
		fmt.Fprintf(progress, "The download failed (%v). Using the older one in %s.\n", err, dir)
		return dir, nil
	}
	if major != 0 {
		return "", fmt.Errorf("the data was made by PostgreSQL %d, which is not installed and could not be downloaded (%w); install it with `%s`",
			major, err, installCommand(major))
	}
	return "", fmt.Errorf("PostgreSQL %d or later is not installed and could not be downloaded (%w); install it with `%s`",
		oldestMajor, err, installCommand(0))
}

func (s *source) installed(ctx context.Context, major int) string {
	suits := func(found int) bool { return found >= oldestMajor && (major == 0 || found == major) }
	for _, dir := range s.path {
		if filepath.IsAbs(dir) && suits(majorIn(ctx, dir)) {
			return dir
		}
	}
	best, newest := "", 0
	for _, pattern := range s.places {
		dirs, _ := filepath.Glob(pattern)
		for _, dir := range dirs {
			if found := majorIn(ctx, dir); suits(found) && found > newest {
				best, newest = dir, found
			}
		}
	}
	return best
}

var versionLine = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// majorIn is the version of the server in dir, or 0 if it has none that we can run.
func majorIn(ctx context.Context, dir string) int {
	initdb, err := filepath.EvalSymlinks(filepath.Join(dir, "initdb"))
	if err != nil || os.Geteuid() == 0 && !reachableByAll(initdb) {
		return 0
	}
	out, _ := exec.CommandContext(ctx, filepath.Join(dir, "postgres"), "--version").Output()
	match := versionLine.FindSubmatch(out)
	if match == nil {
		return 0
	}
	major, _ := strconv.Atoi(string(match[1]))
	return major
}

// reachableByAll reports whether any user may cross the directories above path.
func reachableByAll(path string) bool {
	for dir := filepath.Dir(path); dir != "/"; dir = filepath.Dir(dir) {
		if info, err := os.Stat(dir); err != nil || info.Mode()&0o001 == 0 {
			return false
		}
	}
	return true
}

func installCommand(major int) string {
	switch {
	case runtime.GOOS == "darwin":
		return fmt.Sprintf("brew install postgresql@%d", cmp.Or(major, defaultMajor))
	case major == 0:
		return "apt install postgresql"
	default:
		return fmt.Sprintf("apt install postgresql-%d", major)
	}
}
