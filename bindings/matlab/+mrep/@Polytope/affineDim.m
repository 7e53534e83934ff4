function r = affineDim(P, varargin)
% affineDim - the dimension of the affine hull, which is below dim(P) for a flat set
%
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    r = affineDim(cartProd(P, 1))

r = mrep_mex('affine_dim', P.id, mrep.internal.parseOptions(varargin));
end
