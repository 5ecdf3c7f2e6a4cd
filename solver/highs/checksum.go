package highs

import (
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
)

// checksums has the CRC-32 of the library in each platform's wheel, as "unzip -v"
// lists it. The wheel's SHA-256 guards the download. This only finds damage done
// since, and takes a millisecond at each start.
var checksums = map[string]uint32{
	"linux-amd64":   0x86747571,
	"linux-arm64":   0xa2eb8891,
	"darwin-amd64":  0xef52d89a,
	"darwin-arm64":  0xe1199cca,
	"windows-amd64": 0x3b07569a,
}

// checkIntact refuses a library in the cache folder, or in a copy of that, which
// is not the wheel's. Damaged code would crash the program, or give wrong answers.
func checkIntact(path string) error {
	want, packaged := checksums[platform]
	if !packaged || filepath.Base(filepath.Dir(path)) != folderName {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	sum := crc32.NewIEEE()
	if _, err := io.Copy(sum, file); err != nil {
		return err
	}
	if sum.Sum32() != want {
		return fmt.Errorf("%s is damaged", path)
	}
	return nil
}

// cacheIsIntact says whether installing again would change nothing.
func cacheIsIntact() bool {
	folder, err := cacheFolder()
	_, packaged := checksums[platform]
	return err == nil && packaged && checkIntact(filepath.Join(folder, libraryNames()[0])) == nil
}
