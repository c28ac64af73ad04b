package org.mcptt.client.call;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.Microphone;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.client.media.MediaSockets;

/**
 * Holds a handset's media configuration: sockets, codecs and audio devices.
 *
 * <p>Internal: this type is not part of the client's API.
 *
 * @param codecs the codecs in order of preference
 * @param queueing whether the handset asks for floor requests to be queued
 */
public record Equipment(
        MediaSockets sockets,
        List<SpeechCodec> codecs,
        boolean queueing,
        Consumer<Audio> speaker,
        @Nullable Microphone microphone) {}
