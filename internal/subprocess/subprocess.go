// Package subprocess runs child processes that cannot outlive this one, even when
// it is killed with SIGKILL.
//
// Linux's parent-death signal would not do: macOS lacks it, and it follows a
// thread rather than the process. Instead a shell leads the children's process
// group and waits on a pipe, which the kernel closes however we end.
package subprocess

import (
	"fmt"
	"os"
	"os/exec"
	"sync"
	"syscall"
)

// The watchdog signals its own process group, so it can never hit a reused
// process id. Descriptor 3 reaches end-of-file when the last child has gone.
const watchdog = `
trap '' HUP INT QUIT TERM
signal=$1; shift
read -r _
kill -s CONT 0
kill -s "$signal" 0
(sleep 20; kill -s QUIT 0; sleep 10; kill -s KILL 0) &
read -r _ <&3
[ $# -eq 0 ] || rm -rf -- "$@" || { sleep 1; rm -rf -- "$@"; }
kill -s KILL 0
`

// Options configure a Group.
type Options struct {
	// Interrupt asks the processes to end with SIGINT instead of SIGTERM. One
	// that lingers gets SIGQUIT after 20 seconds and SIGKILL after 30.
	Interrupt bool
	// Remove lists paths to delete, with all that they hold, after the
	// processes have ended.
	Remove []string
	// Hold is kept open until then, and so is any lock on it.
	Hold *os.File
}

// Group is a set of processes that end when it is closed or this process ends.
// Keep it reachable: the garbage collector closes a group that is not.
type Group struct {
	watchdog *exec.Cmd
	leash    *os.File // held by us alone
	presence *os.File // inherited by every child
	close    sync.Once
}

// New makes an empty group.
func New(opts Options) (*Group, error) {
	presenceEnd, presence, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer presenceEnd.Close()
	leashEnd, leash, err := os.Pipe()
	if err != nil {
		presence.Close()
		return nil, err
	}
	defer leashEnd.Close()

	signal := "TERM"
	if opts.Interrupt {
		signal = "INT"
	}
	cmd := exec.Command("/bin/sh", append([]string{"-c", watchdog, "watchdog", signal}, opts.Remove...)...)
	cmd.Dir = "/"
	cmd.Env = []string{"PATH=/usr/bin:/bin:" + os.Getenv("PATH")}
	cmd.Stdin = leashEnd
	cmd.ExtraFiles = []*os.File{presenceEnd, opts.Hold}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		presence.Close()
		leash.Close()
		return nil, fmt.Errorf("starting a watchdog: %w", err)
	}
	return &Group{watchdog: cmd, leash: leash, presence: presence}, nil
}

// Start starts cmd in the group. The caller still waits for it.
func (g *Group) Start(cmd *exec.Cmd) error {
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	cmd.SysProcAttr.Setpgid = true
	cmd.SysProcAttr.Pgid = g.watchdog.Process.Pid
	cmd.ExtraFiles = append(cmd.ExtraFiles, g.presence)
	return cmd.Start()
}

// Close ends the group's processes and waits until they have gone.
func (g *Group) Close() {
	g.close.Do(func() {
		g.presence.Close()
		g.leash.Close()
		_ = g.watchdog.Wait() // it always ends by killing itself
	})
}
