package account

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"math/big"
	"time"

	"github.com/google/uuid"
	"go.uber.org/zap"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/language"
)

// An email code proves the address, never the person: it works only in the session of the
// account that asked for it.

const (
	// EmailCodeLifetime is how long a code works.
	EmailCodeLifetime = 15 * time.Minute
	maxEmailCodeTries = 5
	emailCodePurpose  = "email code"
)

var (
	mailsPerAccount = api.HourlyQuota{Name: "email codes by account", Limit: 6}
	// This one keeps sign-up from being used to flood an inbox, or to guess at one
	// address's codes from many accounts.
	mailsPerAddress = api.HourlyQuota{Name: "email codes by address", Limit: 20}
	// One inbox has any number of addresses, such as a+1@ and a+2@.
	mailsPerMailbox = api.HourlyQuota{Name: "email codes by mailbox", Limit: 100}
)

// sendEmailCode mails a code to an address, and ends any earlier code. If the address is
// another account's, its owner gets a notice with no code. The caller sees no difference.
func sendEmailCode(c *api.Call, tx *store.Tx, customer uuid.UUID, address string, l *language.Language) error {
	address = mail.Canonical(address) // it may have been stored by the first release
	allowed, err := withinMailLimits(c, tx, customer, address)
	if err != nil {
		return err
	}
	n, err := rand.Int(rand.Reader, big.NewInt(100_000_000))
	if err != nil {
		return err
	}
	code, expires := fmt.Sprintf("%08d", n), c.Now().Add(EmailCodeLifetime)
	message := mail.Message{
		To: address, Language: l.Tag(), Subject: l.T("mail.code.subject", "Code", code, "Site", c.Config.RPName),
		Code: code, Expires: expires, Paragraphs: []string{l.T("mail.code.text"), l.T("mail.code.advice")},
	}
	about := customer
	owners, err := addressOwners(c, tx.Queries, address)
	if err != nil {
		return err
	}
	if len(owners) > 0 {
		about, message = owners[0].ID, addressTakenNotice(c, address, cmp.Or(c.Languages.Find(owners[0].Language), l))
	}
	if len(owners) > 0 || !allowed {
		code = rand.Text() // nobody is told it
	}
	if err := tx.Later.PutEmailVerification(c, store.PutEmailVerificationParams{
		CustomerID: customer, Email: address, ExpiresAt: expires,
		CodeHmac: c.Keyring.Current().MAC(emailCodePurpose, customer.String(), address, code),
	}); err != nil || !allowed {
		return err
	}
	return c.Mail.Send(c, tx, about, message)
}

// withinMailLimits counts a mail, and reports whether it may be sent. Only the account's own
// limit is an error. An error for the others would reveal other people's attempts.
func withinMailLimits(c *api.Call, tx *store.Tx, customer uuid.UUID, address string) (bool, error) {
	counts, err := api.UseAll(c, tx.Queries,
		api.Use{HourlyQuota: mailsPerAccount, Subject: customer.String()},
		api.Use{HourlyQuota: mailsPerAddress, Subject: address},
		api.Use{HourlyQuota: mailsPerMailbox, Subject: mail.Mailbox(address)})
	if err != nil {
		return false, err
	}
	ofAccount, ofAddress, ofMailbox := counts[0], counts[1], counts[2]
	if err := ofAccount.Err(c.Now()); err != nil {
		return false, err
	}
	switch {
	case ofAddress.Over():
		c.Log.Warn("mail_limited", zap.String("limit", "address"), cloudflare.RayField(c.Request))
		return false, ofMailbox.Refund(c, tx.Later)
	case ofMailbox.Over():
		c.Log.Warn("mail_limited", zap.String("limit", "mailbox"), cloudflare.RayField(c.Request))
		return false, nil
	}
	return true, nil
}

func addressTakenNotice(c *api.Call, address string, l *language.Language) mail.Message {
	return mail.Message{To: address, Language: l.Tag(), Subject: l.T("mail.address_taken.subject", "Site", c.Config.RPName), Paragraphs: []string{
		l.T("mail.address_taken.text"),
		l.T("mail.address_taken.you", "Link", c.Config.Link("/auth/login"), "Recover", c.Config.Link("/auth/recover")),
		l.T("mail.address_taken.not_you"),
	}}
}
