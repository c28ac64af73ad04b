/** Provides audio samples, WAV files, the sound card and the speech codecs. */
@NullMarked
package org.mcptt.client.audio;

import org.jspecify.annotations.NullMarked;
