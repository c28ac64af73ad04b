<location-info><longitude><threebytes>16777215</threebytes></longitude><latitude>8388608</latitude></location-info>
