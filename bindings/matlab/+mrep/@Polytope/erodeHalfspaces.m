function b = erodeHalfspaces(P, A, b, varargin)
% erodeHalfspaces - the offsets of the Pontryagin difference { x : A*x <= b } minus the set
%
% With the new b, A*x <= b holds exactly if all of x + P is within the old halfspaces.
% Takes the option 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    b = erodeHalfspaces(P, [1 0; -1 0], [5; 5])

b = mrep_mex('erode_halfspaces', P.id, mrep.internal.asDouble(A), mrep.internal.asDouble(b), ...
    mrep.internal.parseOptions(varargin));
end
