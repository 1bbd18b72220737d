package dev

import (
	"bytes"
	"crypto/rand"
	"crypto/subtle"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/google/uuid"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/internal/command"
)

// `dev user` opens no database and reads no key. It asks the running dev, which alone listens
// for that, so it is no way into a real deployment whatever directory it is given.

// contactFile is in the data directory while dev runs. It holds a contact.
const contactFile = "running.json"

// contact is how to reach a running dev. Each run has a new token.
type contact struct {
	Port  int    `json:"port"`
	Token string `json:"token"`
}

type userRequest struct {
	Email string   `json:"email"`
	Roles []string `json:"roles"`
}

type userReply struct {
	CustomerID uuid.UUID `json:"customer_id"`
	Cookie     string    `json:"cookie"`
	JWT        string    `json:"jwt"`
}

func userCommand(data *string) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "user <email> [--role <name>]... [--data <dir>] [--json]",
		Short: "Signs a customer in to the running dev, for tests and curl",
		Long: `Makes or finds a customer in the running dev, adds the roles, and prints the
cookie and the JWT of a new session. No passkey is needed. The JWT lasts 15
minutes. To call your app as that customer:

	cookie=$(queue-origin dev user ada@example.com --json | jq -r .cookie)
	curl -b "$cookie" http://localhost:8080/api/notes

This command asks the dev process to do the work, so it cannot sign anyone in to
a real deployment.`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name one address, as in queue-origin dev user ada@example.com --role editor")
			}
			return nil
		},
	}
	roles := cmd.Flags().StringSlice("role", nil, "A role to add, of any name (repeatable)")
	asJSON := cmd.Flags().Bool("json", false, "Print {customer_id, cookie, jwt}")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		dir, err := dataDir(*data)
		if err != nil {
			return err
		}
		user, err := askForUser(dir, userRequest{Email: args[0], Roles: *roles})
		if err != nil {
			return err
		} else if *asJSON {
			return command.PrintJSON(cmd.OutOrStdout(), user)
		}
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "Customer %s is signed in. Send either header:\n\nCookie: %s\nAuthorization: Bearer %s\n", user.CustomerID, user.Cookie, user.JWT)
		return err
	}
	return cmd
}

func askForUser(dir string, in userRequest) (user userReply, err error) {
	notRunning := fmt.Errorf("dev is not running on %s; start `queue-origin dev`, and give both commands the same --data", dir)
	text, err := os.ReadFile(filepath.Join(dir, contactFile))
	if errors.Is(err, os.ErrPermission) {
		return user, fmt.Errorf("%w; run this as the user that runs dev", err)
	}
	var dev contact
	if err != nil || json.Unmarshal(text, &dev) != nil {
		return user, notRunning
	}
	body, err := json.Marshal(in)
	if err != nil {
		return user, err
	}
	req, err := http.NewRequest(http.MethodPost, fmt.Sprintf("http://127.0.0.1:%d/", dev.Port), bytes.NewReader(body))
	if err != nil {
		return user, notRunning
	}
	req.Header.Set("X-Dev-Token", dev.Token)
	resp, err := (&http.Client{Timeout: time.Minute}).Do(req)
	if err != nil {
		return user, notRunning // it was killed, and left its file
	}
	defer resp.Body.Close()
	if resp.StatusCode == http.StatusUnprocessableEntity {
		reason, _ := io.ReadAll(resp.Body)
		return user, errors.New(strings.TrimSpace(string(reason)))
	}
	if json.NewDecoder(resp.Body).Decode(&user) != nil || user.Cookie == "" {
		return user, notRunning
	}
	return user, nil
}

// serveUsers answers `dev user`.
func (s *stack) serveUsers() error {
	listener, err := s.listen("127.0.0.1", 0)
	if err != nil {
		return err
	}
	dev := contact{Port: portOf(listener), Token: rand.Text()}
	// Parallel tests may ask for the same new address.
	var oneAtATime sync.Mutex
	s.serve(listener, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var in userRequest
		if subtle.ConstantTimeCompare([]byte(r.Header.Get("X-Dev-Token")), []byte(dev.Token)) != 1 || json.NewDecoder(r.Body).Decode(&in) != nil {
			http.Error(w, "This port is for `queue-origin dev user`.", http.StatusForbidden)
			return
		}
		oneAtATime.Lock()
		defer oneAtATime.Unlock()
		if user, err := RunningIdentity().Commands().SignInDevUser(r.Context(), in.Email, in.Roles); err != nil {
			http.Error(w, err.Error(), http.StatusUnprocessableEntity)
		} else {
			_ = command.PrintJSON(w, userReply(user)) // fails only if the client has gone
		}
	}))

	text, err := json.Marshal(dev)
	if err != nil {
		return err
	}
	path := filepath.Join(s.Dir, contactFile)
	s.stops = append(s.stops, func() error { return os.RemoveAll(path) })
	return os.WriteFile(path, text, 0o600)
}
