/** Sound: samples, WAV files and speech codecs. */
@NullMarked
package org.mcptt.client.audio;

import org.jspecify.annotations.NullMarked;
