package main

import (
	"flag"

	"corral/internal/result"
)

var checkCommand = command{
	name: "check", operand: "RESULT",
	summary: "prove a saved result again, without the solver",
	help: `
Proves the result file RESULT again, from its problem and its certificate. It trusts no claim in
the file, and prints what it proved. The exit status is 0 if the result holds, 1 if it does not or
if the file holds no proof, and 2 if the file cannot be read.`,
	define: func(*flag.FlagSet) action { return checkResult },
}

func checkResult(c *console, path string) error {
	proved, err := c.readProved(path)
	if err != nil {
		return err
	}
	c.say("%s Proved.", proved.Sentence)
	c.say("")
	c.describeAnswer(proved)
	c.say("problem")
	c.sayIndented(proved.Problem)
	for _, notice := range proved.Notices {
		c.say("Note on its line %d: %s", notice.Line, notice.Cause)
	}
	return nil
}

func (c *console) readProved(path string) (*result.Result, error) {
	stated, err := c.readResult(path)
	if err != nil {
		return nil, err
	}
	return c.prove(path, stated)
}

// prove checks a result, and says why if it does not hold.
func (c *console) prove(path string, stated *result.Result) (*result.Result, error) {
	proved, err := result.Check(stated)
	if err != nil {
		c.warn("%s: not proved: %v", displayName(path), err)
		return nil, exitNoBound
	}
	return proved, nil
}
