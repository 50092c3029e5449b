package report

import (
	"errors"
	"io"
	"math"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// A cell holds text, a number or, if it is zero, nothing.
type cell struct {
	text   string
	number float64
	format string // of a number
}

// The formats of cells. They round what is shown, and not what is stored.
const (
	textFormat    = "@"
	wholeFormat   = "#,##0"
	decimalFormat = "#,##0.000"
	shareFormat   = "0.0%"
)

func text(s string) cell                        { return cell{text: s} }
func whole[N int | int64 | float64](n N) cell   { return cell{number: float64(n), format: wholeFormat} }
func decimal(x float64) cell                    { return cell{number: x, format: decimalFormat} }
func share(x float64) cell                      { return cell{number: x, format: shareFormat} }
func milliseconds[N ~int64 | float64](n N) cell { return decimal(float64(n) / 1e6) }

// A sheet is a table whose rows may end early.
type sheet struct {
	name    string
	columns []string
	rows    [][]cell
}

func (s *sheet) add(row ...cell) { s.rows = append(s.rows, row) }

// A workbook writes sheets.
type workbook struct {
	file    *excelize.File
	heading int
	styles  map[string]int // by format
}

func writeWorkbook(w io.Writer, sheets []sheet) (err error) {
	b := workbook{file: excelize.NewFile(), styles: map[string]int{}}
	defer func() { err = errors.Join(err, b.file.Close()) }()
	if b.heading, err = b.file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}, CustomNumFmt: new(textFormat)}); err != nil {
		return err
	}
	for _, format := range []string{textFormat, wholeFormat, decimalFormat, shareFormat} {
		if b.styles[format], err = b.file.NewStyle(&excelize.Style{CustomNumFmt: &format}); err != nil {
			return err
		}
	}
	if err := b.file.SetSheetName(b.file.GetSheetName(0), sheets[0].name); err != nil {
		return err
	}
	for _, s := range sheets {
		if err := b.write(s); err != nil {
			return err
		}
	}
	return b.file.Write(w)
}

func (b workbook) write(s sheet) error {
	if _, err := b.file.NewSheet(s.name); err != nil {
		return err
	}
	heading := make([]cell, len(s.columns))
	for i, name := range s.columns {
		heading[i] = text(name)
	}
	widths := map[int]int{}
	for y, row := range append([][]cell{heading}, s.rows[:min(len(s.rows), excelize.TotalRows-1)]...) {
		for x, c := range row {
			if err := b.put(s.name, x, y, c); err != nil {
				return err
			}
			widths[x] = max(widths[x], utf8.RuneCountInString(c.text))
		}
	}
	const narrowest, widest = 12, 60
	for x := range s.columns {
		column, err := excelize.ColumnNumberToName(x + 1)
		if err == nil {
			err = b.file.SetColWidth(s.name, column, column, float64(min(widest, max(narrowest, widths[x]+2))))
		}
		if err != nil {
			return err
		}
	}
	return b.file.SetPanes(s.name, &excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"})
}

// put stores text as a string in a cell formatted as text, so that it is no
// formula even after someone has edited it.
func (b workbook) put(sheet string, x, y int, c cell) error {
	name, err := excelize.CoordinatesToCellName(x+1, y+1)
	style := b.styles[c.format]
	switch {
	case err != nil || c == cell{} || math.IsNaN(c.number) || math.IsInf(c.number, 0):
		return err
	case c.format != "":
		err = b.file.SetCellFloat(sheet, name, c.number, -1, 64)
	default:
		if style = b.styles[textFormat]; y == 0 {
			style = b.heading
		}
		err = b.file.SetCellStr(sheet, name, c.text)
	}
	return errors.Join(err, b.file.SetCellStyle(sheet, name, name, style))
}
