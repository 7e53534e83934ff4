function R = intersectStrip(P, C, phi, y, varargin)
% intersectStrip - the points x of the set with abs(C * x - y) <= phi
%
% It is exact, whichever method or gain follows. If there is no such point it raises mrep:empty, as
% an observer can't go on from there.

[C, phi, y] = deal(mrep.internal.asDouble(C), mrep.internal.asDouble(phi), mrep.internal.asDouble(y));
if numel(phi) ~= size(C, 1) || numel(y) ~= size(C, 1)
    error('mrep:dimension', 'phi and y need an entry for each row of C');
end
R = measured(cut(P.core, [C; -C], [phi(:) + y(:); phi(:) - y(:)]));
end
