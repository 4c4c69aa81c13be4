// Package docs runs the commands of the manual, so that none goes stale.
package docs
