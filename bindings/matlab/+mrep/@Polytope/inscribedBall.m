function [c, radius] = inscribedBall(P, varargin)
% inscribedBall - a largest ball in the set, within its affine hull
%
% It lists the facets, unless the set is given by rows.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [c, radius] = inscribedBall(P)

[c, radius] = mrep_mex('inscribed_ball', P.id, mrep.internal.parseOptions(varargin));
end
