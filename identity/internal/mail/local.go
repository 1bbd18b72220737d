package mail

import (
	"bytes"
	"context"
	"crypto/rand"
	"os"
	"path/filepath"
	"time"

	"go.uber.org/zap"
)

// logSender writes mail to the log, codes included. It is for development.
type logSender struct{ log *zap.Logger }

func (s logSender) send(_ context.Context, l letter) error {
	s.log.Info("mail", zap.String("to", l.to), zap.String("subject", l.subject), zap.String("text", l.text))
	return nil
}

// fileSender writes each mail as an .eml file. Names sort by time.
type fileSender string

func (dir fileSender) send(_ context.Context, l letter) error {
	msg, err := l.mime()
	if err != nil {
		return err
	}
	var eml bytes.Buffer
	if _, err := msg.WriteTo(&eml); err != nil {
		return err
	}
	if err := os.MkdirAll(string(dir), 0o700); err != nil {
		return err
	}
	name := time.Now().UTC().Format("20060102T150405.000000000") + "-" + rand.Text()[:6]
	// The rename keeps a watcher from reading half a file.
	partial := filepath.Join(string(dir), "."+name+".tmp")
	if err := os.WriteFile(partial, eml.Bytes(), 0o600); err != nil {
		return err
	}
	return os.Rename(partial, filepath.Join(string(dir), name+".eml"))
}
