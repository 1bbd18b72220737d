package postgres

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// process is a started program.
type process struct {
	pid   int
	ended chan struct{}
	err   error // set before ended closes
}

func watch(cmd *exec.Cmd) *process {
	p := &process{pid: cmd.Process.Pid, ended: make(chan struct{})}
	go func() {
		p.err = cmd.Wait()
		close(p.ended)
	}()
	return p
}

var errStopped = errors.New("stopped")

func (s *Server) spawn() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stopped {
		return errStopped
	}
	cmd, err := s.serve()
	if err == nil {
		s.main = watch(cmd)
	}
	return err
}

// revive starts the server again whenever it dies, as when memory runs out.
// Nothing else would: the service manager sees only our process.
func (s *Server) revive() {
	for {
		<-s.main.ended
		time.Sleep(time.Second)
		if errors.Is(s.spawn(), errStopped) {
			return
		}
	}
}

func (s *Server) awaitReady(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	for ping(ctx, s.url) != nil {
		select {
		case <-s.main.ended:
			return fmt.Errorf("the server ended as it started:\n%s", tail(s.log))
		case <-ctx.Done():
			return fmt.Errorf("waiting for the server: %w\n%s", ctx.Err(), tail(s.log))
		case <-time.After(20 * time.Millisecond):
		}
	}
	file, err := openFile(filepath.Join(s.dir, "url.new"), os.O_TRUNC)
	if err != nil {
		return err
	}
	_, err = file.WriteString(s.url)
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), filepath.Join(s.dir, "url"))
}
