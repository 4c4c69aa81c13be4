// Package browser tests the page of pulsecode compare in headless Chromium. With
// -screenshots FOLDER, the test also leaves pictures of the page there.
package browser
