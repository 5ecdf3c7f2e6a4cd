// Package browsertest drives headless Chromium for tests. It speaks the DevTools
// protocol over a pipe, so it opens no port and needs no driver.
package browsertest

import (
	"bufio"
	"encoding/json"
	"errors"
	"net/url"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/spanplan/spanplan/solver/solvertest"
)

// patience only keeps a broken browser from hanging the tests.
const patience = 2 * time.Minute

// Browser is one Chromium process. It serves one goroutine at a time.
type Browser struct {
	commands, replies *os.File
	reader            *bufio.Reader
	lastID            int
}

// Start runs Chromium until the test ends. It takes the program from $CHROMIUM,
// or else from PATH.
func Start(t *testing.T) *Browser {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("Go cannot hand the DevTools pipe to a process on Windows")
	}
	program, err := find()
	solvertest.Need(t, err)
	profile := t.TempDir()
	cmd := exec.Command(program, "--headless", "--remote-debugging-pipe", "--user-data-dir="+profile, "--disable-gpu", "--disable-quic",
		"--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync")
	if os.Geteuid() == 0 || os.Getenv("CHROMIUM_NO_SANDBOX") == "1" {
		cmd.Args = append(cmd.Args, "--no-sandbox") // it refuses to start as root otherwise
	}
	theirCommands, commands, commandsErr := os.Pipe()
	replies, theirReplies, repliesErr := os.Pipe()
	cmd.ExtraFiles = []*os.File{theirCommands, theirReplies}
	if err := errors.Join(commandsErr, repliesErr, cmd.Start(), theirCommands.Close(), theirReplies.Close()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		// Chromium ends when its pipe closes.
		commands.Close()
		kill := time.AfterFunc(patience, func() { _ = cmd.Process.Kill() })
		_ = cmd.Wait()
		kill.Stop()
		replies.Close()
		// Its child processes may write for a moment longer.
		for tries := 0; os.RemoveAll(profile) != nil && tries < 50; tries++ {
			time.Sleep(100 * time.Millisecond)
		}
	})
	return &Browser{commands: commands, replies: replies, reader: bufio.NewReader(replies)}
}

func find() (string, error) {
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("chromium is not on PATH: install it, or set CHROMIUM to the program")
}

// Page is a tab. Anything that it logs, throws or fetches fails the test.
type Page struct {
	*Browser
	t       *testing.T
	session string
	url     string
}

// Params are the parameters of a DevTools command.
type Params = map[string]any

// Open loads a file, and waits until nothing in it is aria-busy.
func (b *Browser) Open(t *testing.T, absolutePath string) *Page {
	t.Helper()
	p := &Page{Browser: b, t: t, url: (&url.URL{Scheme: "file", Path: absolutePath}).String()}
	var target struct{ TargetID, SessionID string }
	p.Call("Target.createTarget", Params{"url": "about:blank"}, &target)
	p.Call("Target.attachToTarget", Params{"targetId": target.TargetID, "flatten": true}, &target)
	p.session = target.SessionID
	t.Cleanup(func() { p.Call("Page.close", nil, nil) })
	for _, domain := range []string{"Page", "Runtime", "Log", "Network"} {
		p.Call(domain+".enable", nil, nil)
	}
	p.Resize(1280, 900)
	p.Call("Page.navigate", Params{"url": p.url}, nil)
	for deadline := time.Now().Add(patience); !Eval[bool](p, `location.protocol == 'file:' && document.readyState == 'complete' && !document.querySelector('[aria-busy]')`); {
		if t.Failed() || time.Now().After(deadline) {
			t.Fatal("the page did not become ready")
		}
		time.Sleep(20 * time.Millisecond)
	}
	return p
}

// Call sends a command, and decodes its reply into result unless that is nil.
func (p *Page) Call(method string, params Params, result any) {
	p.t.Helper()
	p.lastID++
	command, err := json.Marshal(struct {
		ID      int    `json:"id"`
		Session string `json:"sessionId,omitempty"`
		Method  string `json:"method"`
		Params  Params `json:"params,omitempty"`
	}{p.lastID, p.session, method, params})
	if err == nil {
		_, err = p.commands.Write(append(command, 0))
	}
	var reply message
	for err == nil && reply.ID != p.lastID {
		if reply, err = p.read(); reply.SessionID == p.session {
			p.judge(reply)
		}
	}
	if err == nil && reply.Error != nil {
		err = errors.New(string(reply.Error))
	}
	if err == nil && result != nil {
		err = json.Unmarshal(reply.Result, result)
	}
	if err != nil {
		p.t.Fatalf("%s: %v", method, err)
	}
}

// message is a reply or an event.
type message struct {
	ID                    int
	SessionID, Method     string
	Params, Result, Error json.RawMessage
}

func (b *Browser) read() (m message, err error) {
	if err := b.replies.SetReadDeadline(time.Now().Add(patience)); err != nil {
		return m, err
	}
	text, err := b.reader.ReadBytes(0)
	if err != nil {
		return m, err
	}
	err = json.Unmarshal(text[:len(text)-1], &m)
	return m, err
}

func (p *Page) judge(event message) {
	switch event.Method {
	case "Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded":
		p.t.Errorf("%s: %s", event.Method, event.Params)
	case "Network.requestWillBeSent":
		var sent struct{ Request struct{ URL string } }
		if err := json.Unmarshal(event.Params, &sent); err != nil || sent.Request.URL != p.url && !strings.HasPrefix(sent.Request.URL, "data:") {
			p.t.Errorf("the page fetched something: %s", event.Params)
		}
	}
}

// Eval gives the value of a JavaScript expression, awaited if it is a promise.
func Eval[T any](p *Page, expression string) T {
	p.t.Helper()
	var reply struct {
		Result           struct{ Value T }
		ExceptionDetails json.RawMessage
	}
	p.Call("Runtime.evaluate", Params{"expression": expression, "returnByValue": true, "awaitPromise": true}, &reply)
	if reply.ExceptionDetails != nil {
		p.t.Fatalf("%s: %s", expression, reply.ExceptionDetails)
	}
	return reply.Result.Value
}
