package highs

import (
	"context"
	_ "embed" // for the requirements
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

// requirements pins the wheel, here and for the release archives.
//
//go:embed requirements.txt
var requirements []byte

var (
	wheelVersion = string(regexp.MustCompile(`highsbox==(\S+)`).FindSubmatch(requirements)[1])
	folderName   = "highs-" + wheelVersion + "-" + platform
)

const platform = runtime.GOOS + "-" + runtime.GOARCH

func cacheFolder() (string, error) {
	cache, err := os.UserCacheDir()
	return filepath.Join(cache, "spanplan", folderName), err
}

// install fills the cache folder. A lock makes other first runs wait, and the
// folder appears by one rename, so that a run cut short leaves no half of it.
// Once it has the lock, it asks installed whether another run has done the job.
func install(ctx context.Context, options Options, installed func() bool) error {
	if _, packaged := checksums[platform]; !packaged {
		return fmt.Errorf("it is not packaged for %s; build HiGHS and set SPANPLAN_HIGHS to its library", platform)
	}
	folder, err := cacheFolder()
	if err == nil {
		err = os.MkdirAll(filepath.Dir(folder), 0o755)
	}
	lock := flock.New(folder + ".lock")
	if err == nil {
		_, err = lock.TryLockContext(ctx, 100*time.Millisecond)
	}
	if err != nil {
		return fmt.Errorf("%w; the user's cache folder must be writable, or SPANPLAN_HIGHS set to a HiGHS library", err)
	}
	defer lock.Close()
	if installed() {
		return nil
	}
	if options.Notify != nil {
		options.Notify(fmt.Sprintf("No usable HiGHS was found; installing HiGHS %s (about 10 MB) in %s", wheelVersion, folder))
	}
	removeLeftovers(folder)
	work, err := os.MkdirTemp(filepath.Dir(folder), filepath.Base(folder)+partial)
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	wheel, err := fetchWheel(ctx, work)
	if err != nil {
		return err
	}
	return publish(wheel, filepath.Join(work, "ready"), folder)
}

// partial marks the folders of installations under way.
const partial = ".partial-"

func removeLeftovers(folder string) {
	entries, _ := os.ReadDir(filepath.Dir(folder))
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), filepath.Base(folder)+partial) {
			_ = os.RemoveAll(filepath.Join(filepath.Dir(folder), entry.Name())) // they only waste space
		}
	}
}

// publish gathers the library and its licence in ready, and renames that to folder.
func publish(wheel, ready, folder string) error {
	files := []string{"lib/" + libraryNames()[0], "share/doc/HIGHS/LICENSE.txt"}
	if runtime.GOOS == "windows" {
		files[0] = "bin/highs.dll"
	}
	if err := os.Mkdir(ready, 0o755); err != nil {
		return err
	}
	for _, file := range files {
		data, err := readFromWheel(wheel, file)
		if err == nil {
			err = writeDurably(filepath.Join(ready, filepath.Base(file)), data)
		}
		if err != nil {
			return err
		}
	}
	if err := os.RemoveAll(folder); err != nil { // a damaged copy
		return err
	}
	return os.Rename(ready, folder)
}

// writeDurably keeps a power cut from leaving an empty file under the final name.
func writeDurably(path string, data []byte) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Sync(), file.Close())
}
