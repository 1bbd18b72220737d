package postgres

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"time"
)

// own claims dir for this process until the returned file is closed.
func own(ctx context.Context, dir string) (*os.File, error) {
	path := filepath.Join(dir, "owner.lock")
	// A short wait covers an owner that has just been killed.
	file, err := lock(ctx, path, time.Second)
	if errors.Is(err, ErrInUse) {
		pid, _ := os.ReadFile(path)
		return nil, fmt.Errorf("%w by process %s; stop it, or choose another directory", err, pid)
	}
	if err != nil {
		return nil, err
	}
	if err = file.Truncate(0); err == nil {
		_, err = file.WriteString(strconv.Itoa(os.Getpid()))
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

// lock takes an exclusive lock on path, or gives ErrInUse after waiting so long.
func lock(ctx context.Context, path string, wait time.Duration) (*os.File, error) {
	file, err := openFile(path, 0)
	if err != nil {
		return nil, err
	}
	deadline := time.After(wait)
	for {
		err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
		if err == nil {
			return file, nil
		}
		if errors.Is(err, syscall.EWOULDBLOCK) {
			select {
			case <-time.After(20 * time.Millisecond):
				continue
			case <-deadline:
				err = ErrInUse
			case <-ctx.Done():
				err = ctx.Err()
			}
		}
		file.Close()
		return nil, err
	}
}

// openFile creates or opens one of a server's own files. Root may be working in
// another user's directory, so it follows no link.
func openFile(path string, flag int) (*os.File, error) {
	return os.OpenFile(path, flag|os.O_RDWR|os.O_CREATE|syscall.O_NOFOLLOW, 0o600)
}
