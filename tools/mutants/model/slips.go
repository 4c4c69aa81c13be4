package main

import "math"

// These functions stand in for those of the notation where a slip is planted.

func first(a, _ int) int  { return a }
func second(_, b int) int { return b }

// truncate is x >> n, but towards zero.
func truncate(x, n int) int { return x / (1 << n) }

// floor is x / y, but downward. The divisor is positive.
func floor(x, y int) int { return (x - (x%y+y)%y) / y }

func roundDown(x, n int) int { return x >> n }
func tieDown(x, n int) int   { return round(x-1, n) }

// tieAway rounds a half away from zero.
func tieAway(x, n int) int {
	if x < 0 {
		return tieDown(x, n)
	}
	return round(x, n)
}

// rootLess lacks the + 1 of root, but does not divide by zero for it.
func rootLess(x int) int { return max(root(x)-1, 1) }

func limit(x, low, high int) int { return min(max(x, low), high) }
func noTop(x int) int            { return limit(x, -fullScale, math.MaxInt) }
func noBottom(x int) int         { return limit(x, math.MinInt, fullScale) }
func lowerTop(x int) int         { return limit(x, -fullScale, fullScale-1) }
func higherTop(x int) int        { return limit(x, -fullScale, fullScale+1) }
func lowerBottom(x int) int      { return limit(x, -fullScale-1, fullScale) }
func higherBottom(x int) int     { return limit(x, -fullScale+1, fullScale) }

// Only the planted source calls them.
var _ = [...]func(int, int) int{first, second, truncate, floor, roundDown, tieAway}
var _ = [...]func(int) int{rootLess, noTop, noBottom, lowerTop, higherTop, lowerBottom, higherBottom}
