package operator

import "math/big"

// The calendar is the Gregorian one for every year, with a year 0 before year 1.

const secondsPerDay = 24 * 60 * 60

// floorDiv returns a quotient that is rounded down, and the remainder.
func floorDiv(n *big.Int, by int64) (*big.Int, int) {
	quotient, remainder := new(big.Int).DivMod(n, big.NewInt(by), new(big.Int))
	return quotient, int(remainder.Int64())
}

func plus(n *big.Int, more int) *big.Int  { return new(big.Int).Add(n, big.NewInt(int64(more))) }
func times(n *big.Int, by int64) *big.Int { return new(big.Int).Mul(n, big.NewInt(by)) }

func daysInMonth(year *big.Int, month int) int {
	if month != 2 {
		return 30 + (month+month/8)%2
	}
	if _, y := floorDiv(year, 400); y%4 == 0 && (y%100 != 0 || y == 0) {
		return 29
	}
	return 28
}

// A date is a day of the calendar.
type date struct {
	year       *big.Int
	month, day int
}

// ordinal counts days from the first of year 0.
func (d date) ordinal() *big.Int {
	centuries, y := floorDiv(d.year, 400)
	days := 365*y + (y+3)/4 - (y+99)/100 + (y+399)/400 + d.day - 1
	for month := 1; month < d.month; month++ {
		days += daysInMonth(d.year, month)
	}
	return plus(times(centuries, 400*365+97), days)
}

// dateOf is the inverse of ordinal.
func dateOf(ordinal *big.Int) date {
	guess, _ := floorDiv(times(ordinal, 400), 400*365+97)
	d := date{plus(guess, 1), 1, 1}
	for d.ordinal().Cmp(ordinal) > 0 {
		d.year = plus(d.year, -1)
	}
	for d.day += int(new(big.Int).Sub(ordinal, d.ordinal()).Int64()); d.day > daysInMonth(d.year, d.month); d.month++ {
		d.day -= daysInMonth(d.year, d.month)
	}
	return d
}

// plusMonths keeps the day, or takes the last one of a shorter month.
func (d date) plusMonths(months *big.Int) date {
	years, month := floorDiv(plus(months, d.month-1), 12)
	year := years.Add(years, d.year)
	return date{year, month + 1, min(d.day, daysInMonth(year, month+1))}
}

// cutSeconds splits an amount of seconds into whole units, rounded down, and the rest.
func cutSeconds(seconds *big.Rat, unit int64) (units *big.Int, rest *big.Rat) {
	units = new(big.Int).Div(seconds.Num(), times(seconds.Denom(), unit))
	rest = new(big.Rat).SetInt(times(units, unit))
	return units, rest.Sub(seconds, rest)
}
