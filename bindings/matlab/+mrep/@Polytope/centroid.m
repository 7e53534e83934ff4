function c = centroid(P, varargin)
% centroid - the centre of mass, within the affine hull
%
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    c = centroid(P)

c = mrep_mex('centroid', P.id, mrep.internal.parseOptions(varargin));
end
