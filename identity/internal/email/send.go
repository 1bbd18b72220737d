// Package email proves that a customer reads an address, by a code sent to it.
// That proves the address, never the person: a code works only in the session of
// the account that asked for it.
package email

import (
	"crypto/rand"
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/quota"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	codeLifetime = 15 * time.Minute
	maxTries     = 5
	macPurpose   = "email code"
)

var (
	perAccount = quota.Hourly{Name: "email codes by account", Limit: 6}
	// This one keeps sign-up from being used to flood an inbox, or to guess at one
	// address's codes from many accounts.
	perAddress = quota.Hourly{Name: "email codes by address", Limit: 20}
)

// SendCode begins the proof of an address, in place of any proof under way. If the
// address is another account's, its owner gets a notice with no code, and nothing
// that the caller can see differs.
func SendCode(c *api.Call, tx *store.Tx, customer uuid.UUID, address string) error {
	if err := perAccount.Use(c, tx.Queries, customer.String()); err != nil {
		return err
	}
	n, err := rand.Int(rand.Reader, big.NewInt(100_000_000))
	if err != nil {
		return err
	}
	code, expires := fmt.Sprintf("%08d", n), c.Now().Add(codeLifetime)
	message := mail.Message{To: address, Subject: code + " is your " + c.Config.RPName + " code", Code: code, Expires: expires, Paragraphs: []string{
		"Enter this code to confirm your email address:",
		"It works for 15 minutes, and only in the browser or app that asked for it. We will never ask you for it. If you did not ask, ignore this mail.",
	}}
	about := customer
	owner, err := tx.CustomerIDByEmail(c, address)
	if err == nil {
		code, about, message = rand.Text(), owner, alreadyKnown(c, address)
	} else if !store.NoRows(err) {
		return err
	}
	// A refusal here stays silent, as it would tell of other people's attempts.
	err = perAddress.Use(c, tx.Queries, address)
	if _, over := errors.AsType[*api.Error](err); over {
		code, err = rand.Text(), nil
	} else if err == nil {
		err = c.Mail.Send(c, tx, about, message)
	}
	if err != nil {
		return err
	}
	return tx.PutEmailVerification(c, store.PutEmailVerificationParams{
		CustomerID: customer, Email: address, ExpiresAt: expires,
		CodeHmac: c.Keyring.Current().MAC(macPurpose, customer.String(), address, code),
	})
}

func alreadyKnown(c *api.Call, address string) mail.Message {
	site := c.Config.Origins[0]
	return mail.Message{To: address, Subject: "You already have an account with " + c.Config.RPName, Paragraphs: []string{
		"Someone tried to use this address for a new or different account. It already belongs to yours, so nothing has changed.",
		"If it was you, sign in with your passkey at " + site + "/auth/login. If you have lost your passkeys, use one of the backups that you saved, at " + site + "/auth/recover.",
		"If it was not you, there is nothing to do.",
	}}
}
