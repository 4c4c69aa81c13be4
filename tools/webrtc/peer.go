package main

import (
	"errors"
	"net"
	"time"

	"github.com/pion/ice/v4"
	"github.com/pion/webrtc/v4"
)

// newPeer returns a peer that knows our codec, and no address but 127.0.0.1.
func newPeer() (*webrtc.PeerConnection, error) {
	media := new(webrtc.MediaEngine)
	parameters := webrtc.RTPCodecParameters{RTPCodecCapability: pulsecode, PayloadType: 96}
	if err := media.RegisterCodec(parameters, webrtc.RTPCodecTypeAudio); err != nil {
		return nil, err
	}

	// A call between two machines leaves these settings out.
	var settings webrtc.SettingEngine
	settings.SetNetworkTypes([]webrtc.NetworkType{webrtc.NetworkTypeUDP4})
	settings.SetIncludeLoopbackCandidate(true)
	settings.SetIPFilter(net.IP.IsLoopback)
	settings.SetRemoteIPFilter(net.IP.IsLoopback)
	settings.SetICEMulticastDNSMode(ice.MulticastDNSModeDisabled)

	api := webrtc.NewAPI(webrtc.WithMediaEngine(media), webrtc.WithSettingEngine(settings))
	return api.NewPeerConnection(webrtc.Configuration{})
}

// connect passes the offer and the answer, as a signalling server would, and waits until both peers are connected.
func connect(caller, callee *webrtc.PeerConnection) error {
	callerUp, calleeUp := connected(caller), connected(callee)
	offer, err := caller.CreateOffer(nil)
	if err != nil {
		return err
	}
	if err := describe(caller, callee, offer); err != nil {
		return err
	}
	answer, err := callee.CreateAnswer(nil)
	if err != nil {
		return err
	}
	if err := describe(callee, caller, answer); err != nil {
		return err
	}
	timeout := time.After(30 * time.Second)
	for _, up := range []<-chan struct{}{callerUp, calleeUp} {
		select {
		case <-up:
		case <-timeout:
			return errors.New("the peers have not connected within 30 s")
		}
	}
	return nil
}

// connected returns a channel that gets a value when the peer is connected.
func connected(peer *webrtc.PeerConnection) <-chan struct{} {
	up := make(chan struct{}, 1)
	peer.OnConnectionStateChange(func(state webrtc.PeerConnectionState) {
		if state == webrtc.PeerConnectionStateConnected {
			select {
			case up <- struct{}{}:
			default:
			}
		}
	})
	return up
}

// describe gives one peer's description, with all its addresses, to the other.
func describe(from, to *webrtc.PeerConnection, description webrtc.SessionDescription) error {
	gathered := webrtc.GatheringCompletePromise(from)
	if err := from.SetLocalDescription(description); err != nil {
		return err
	}
	<-gathered
	return to.SetRemoteDescription(*from.LocalDescription())
}
