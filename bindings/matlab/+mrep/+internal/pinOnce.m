function pinOnce()
% pinOnce - calls pinClass, unless that was done since the last clear

persistent pinned
if isempty(pinned)
    mrep.internal.pinClass();
    pinned = true;
end
end
