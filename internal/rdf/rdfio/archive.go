package rdfio

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	// maxArchiveDepth is how deep archives may lie in one another.
	maxArchiveDepth = 3
	// maxHeldZip is the size of a zip archive that may be held in memory. Its
	// directory is at its end, so one that is not a file of its own has to be.
	maxHeldZip = 256 << 20
	// memberCost is what a member counts towards the expansion, however small it is.
	memberCost = 4 << 10
	// zipEncrypted is a bit of a member's flags.
	zipEncrypted = 1
)

var (
	errArchiveDepth = fmt.Errorf("archives lie within one another deeper than the limit of %d", maxArchiveDepth)
	errHeldZip      = fmt.Errorf("a zip archive in a pipe or in another packed file is held in memory, and this one is over the limit of %d MiB; unpack it first", maxHeldZip>>20)

	isZip = startsWith("PK\x03\x04", "PK\x05\x06")
	// zipMethods are the packings that zip has beside deflate, by their numbers.
	zipMethods = map[uint16]string{12: "bzip2", 93: "zstd", 95: "xz"}
)

func isTar(head []byte) bool {
	const magicOffset = 257
	return startsWith("ustar\x00", "ustar  \x00")(head[min(magicOffset, len(head)):])
}

// readArchive parses the members of an archive one by one, as the files of a
// folder. The content comes from the file, whose compression it has lost.
func (p *pipeline) readArchive(ctx context.Context, j *job, file io.Reader, content stream) error {
	if j.archive = true; j.depth == maxArchiveDepth {
		return errArchiveDepth
	}
	if isTar(content.head) {
		return p.readTar(ctx, j, content)
	}
	if onDisk, ok := file.(*os.File); ok && j.size > 0 && !content.unpacked {
		return p.readZip(ctx, j, meteredFile{onDisk, j.volume}, j.size)
	}
	held, err := io.ReadAll(io.LimitReader(content, maxHeldZip+1))
	if err != nil {
		return err
	}
	if len(held) > maxHeldZip {
		return errHeldZip
	}
	return p.readZip(ctx, j, bytes.NewReader(held), int64(len(held)))
}

func (p *pipeline) readTar(ctx context.Context, j *job, content stream) error {
	archive := tar.NewReader(content)
	for {
		header, err := archive.Next()
		switch {
		case errors.Is(err, io.EOF):
			// The checksum of the compression comes after the last member.
			_, err = io.Copy(io.Discard, content)
			return err
		case err != nil:
			return damaged("tar", err)
		case header.Typeflag == tar.TypeDir, header.Typeflag == tar.TypeXGlobalHeader:
			continue
		}
		regular := header.Typeflag == tar.TypeReg || header.Typeflag == tar.TypeGNUSparse
		err = p.readMember(ctx, j, header.Name, regular, func() (io.ReadCloser, error) {
			return io.NopCloser(unpackedReader{archive, "tar", nil}), nil
		})
		if err != nil {
			return err
		}
	}
}

func (p *pipeline) readZip(ctx context.Context, j *job, file io.ReaderAt, size int64) error {
	archive, err := zip.NewReader(file, size)
	if err != nil {
		return damaged("zip", err)
	}
	for method, name := range zipMethods {
		archive.RegisterDecompressor(method, func(in io.Reader) io.ReadCloser {
			unpacked, err := packings[slices.IndexFunc(packings, func(p packing) bool { return p.name == name })].unpack(in)
			return io.NopCloser(&steadyReader{unpacked, err})
		})
	}
	slices.SortStableFunc(archive.File, func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) })
	for _, member := range archive.File {
		if member.Mode().IsDir() {
			continue
		}
		err := p.readMember(ctx, j, member.Name, member.Mode().IsRegular(), func() (io.ReadCloser, error) { return openZipMember(member, j.volume) })
		if err != nil {
			return err
		}
	}
	return nil
}

func openZipMember(member *zip.File, v *volume) (io.ReadCloser, error) {
	if member.Flags&zipEncrypted != 0 {
		return nil, packed("encrypted", "unzip FILE")
	}
	in, err := member.Open()
	switch {
	case errors.Is(err, zip.ErrAlgorithm):
		return nil, packed(fmt.Sprintf("compressed by zip's method %d", member.Method), "7z x FILE")
	case err != nil:
		return nil, damaged("zip", err)
	}
	return struct {
		io.Reader
		io.Closer
	}{unpackedReader{in, "zip", v}, in}, nil
}

// readMember puts a member in its archive's place in the order, and parses it.
// What is wrong with the member is its own job's to report.
func (p *pipeline) readMember(ctx context.Context, archive *job, path string, regular bool, open func() (io.ReadCloser, error)) error {
	archive.volume.limit()
	if err := archive.volume.expand(memberCost); err != nil {
		return err
	}
	// The name only ever serves in messages, and as the base of relative IRIs.
	path = filepath.Clean(string(filepath.Separator) + filepath.FromSlash(strings.ReplaceAll(path, `\`, "/")))
	member := newJob(input{name: archive.name + path, folder: cmp.Or(archive.folder, archive.name)})
	member.depth, member.volume = archive.depth+1, archive.volume
	if regular && formatByName(path) != otherFormat && !slices.ContainsFunc(strings.Split(path, string(filepath.Separator)), isHiddenOrBackup) {
		member.open = open
	}
	if err := archive.deliver(ctx, part{member: member}); err != nil {
		return err
	}
	p.run(ctx, member)
	return nil
}
