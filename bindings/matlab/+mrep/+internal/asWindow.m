function window = asWindow(horizon)
% asWindow - the last time, or the first and the last, as both

window = mrep.internal.asDouble(horizon);
if isscalar(window)
    window = [0, window];
end
end
