package dev

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// inviteOperator runs `operator invite` as a person would, and returns the link. It
// is empty once the operator has a passkey.
func (s *stack) inviteOperator(ctx context.Context) (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	cmd := exec.CommandContext(ctx, self, "operator", "invite", operatorEmail, "--role", "admin", "--unless-enrolled", //nolint:gosec // this same program
		"--origin", s.URL(), "--config", filepath.Join(s.Dir, "Caddyfile"))
	var complaint bytes.Buffer
	cmd.Stderr = &complaint
	link, err := cmd.Output()
	if err != nil {
		lines := strings.Split(strings.TrimSpace(complaint.String()), "\n")
		return "", fmt.Errorf("%w: %s", err, lines[len(lines)-1])
	}
	return strings.TrimSpace(string(link)), nil
}

// adminWelcome says how to reach the admin pages. The rest of dev works without them.
func (s *stack) adminWelcome(ctx context.Context) string {
	switch link, err := s.inviteOperator(ctx); {
	case err != nil:
		return fmt.Sprintf("No link to the admin pages could be made: %v", err)
	case link != "":
		return fmt.Sprintf("For the admin pages, make a passkey as %s with this single-use link:\n\n    %s", operatorEmail, link)
	}
	return fmt.Sprintf("The admin pages, where you are %s, are at\n\n    %s/auth/admin", operatorEmail, s.URL())
}
