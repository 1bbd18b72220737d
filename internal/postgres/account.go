package postgres

import (
	"errors"
	"fmt"
	"os"
	"os/user"
	"runtime"
	"strconv"
	"syscall"
)

// account is the user that PostgreSQL runs as when we are root, which it
// refuses to be. A nil account is ourselves.
type account struct{ uid, gid uint32 }

func accountFor(data string) (*account, error) {
	if os.Geteuid() != 0 {
		return nil, nil
	}
	if info, err := os.Stat(data); err == nil {
		stat, ok := info.Sys().(*syscall.Stat_t)
		if !ok || stat.Uid == 0 {
			return nil, fmt.Errorf("%s belongs to root, which PostgreSQL refuses to run as; give it to another user with chown -R", data)
		}
		return &account{stat.Uid, stat.Gid}, nil
	}
	for _, name := range []string{"postgres", "_postgres", "nobody"} {
		u, err := user.Lookup(name)
		if err != nil {
			continue
		}
		// macOS gives nobody the id -2.
		uid, uidErr := strconv.ParseInt(u.Uid, 10, 64)
		gid, gidErr := strconv.ParseInt(u.Gid, 10, 64)
		if uidErr == nil && gidErr == nil {
			return &account{uint32(uid), uint32(gid)}, nil //nolint:gosec // wrapping is what the kernel does too
		}
	}
	return nil, errors.New("PostgreSQL refuses to run as root, and there is no user postgres or nobody; add one, or run as an ordinary user")
}

func (a *account) credential() *syscall.Credential {
	if a == nil {
		return nil
	}
	return &syscall.Credential{Uid: a.uid, Gid: a.gid}
}

// lend gives dirs to the account. It returns the paths by which a child reaches
// them, if handles are the child's first extra files.
//
// The account may be unable to cross a parent such as /root. On Linux a path
// through an inherited descriptor skips the parents, so that nobody's
// permissions have to be loosened.
func (a *account) lend(dirs []string) (paths []string, handles []*os.File, err error) {
	if a == nil {
		return dirs, nil, nil
	}
	for i, dir := range dirs {
		handle, err := os.OpenFile(dir, os.O_RDONLY|syscall.O_DIRECTORY|syscall.O_NOFOLLOW, 0)
		if err != nil {
			return nil, handles, err
		}
		handles = append(handles, handle)
		if err := handle.Chown(int(a.uid), int(a.gid)); err != nil {
			return nil, handles, err
		}
		if runtime.GOOS == "linux" {
			dir = "/proc/self/fd/" + strconv.Itoa(3+i)
		} else if !reachableByAll(dir) {
			return nil, handles, fmt.Errorf("PostgreSQL refuses to run as root, and other users cannot reach %s; run as an ordinary user, or allow them through its parents with chmod o+x", dir)
		}
		paths = append(paths, dir)
	}
	return paths, handles, nil
}
