function useCora(folder)
% useCora - puts mPolytope on the path, and lets CORA's reach and simulation take one
%
% Call it once CORA is on the path, or give it CORA's folder to add. It changes no file of CORA:
% a getMembers of ours goes before CORA's on the path, calls it, and adds our class to its lists.
%
% Example with CORA:
%    mrep.useCora()

toolbox = fileparts(fileparts(mfilename('fullpath')));
if nargin > 0
    addpath(genpath(folder));
end
mrep.internal.corasMembers();
addpath(toolbox, fullfile(toolbox, 'cora'));
addpath(fullfile(toolbox, 'cora', 'members'), '-begin');
end
