function [A, b, Ae, be] = halfspaces(P, varargin)
% halfspaces - the set as { x : A*x <= b, Ae*x == be }, with a unit row for each facet
%
% A flat set needs its equalities, so with two outputs they are pairs of rows in A.
% A needle may get further rows that cap its tips.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [A, b, Ae, be] = halfspaces(cartProd(P, 1))

[A, b, Ae, be] = mrep_mex('halfspaces', P.id, mrep.internal.parseOptions(varargin));
if nargout < 3
    A = [A; Ae; -Ae];
    b = [b; be; -be];
end
end
