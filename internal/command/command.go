// Package command is the command line: what all our commands share, the small ones, and
// our changes to Caddy's own.
package command

// Register adds init, keygen, messages and posture, and fits Caddy's commands to Queue Origin. It works in
// a binary that xcaddy built, whose main function is not ours.
func Register() {
	renameCaddy()
	addEnvfileFlag()
	registerInit()
	registerKeygen()
	registerMessages()
	registerPosture()
}
