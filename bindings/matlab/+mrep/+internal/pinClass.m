function pinClass()
% pinClass - keeps the methods of existing objects working after Octave's clear functions
%
% Octave 7 forgets a class in a package once no function handle holds its constructor.
% Each clear makes it load the class anew, so this is called once after each.

persistent constructors
if exist('OCTAVE_VERSION', 'builtin')
    mlock();
    for constructor = {@mrep.Polytope, @mrep.Polyhedron, @mrep.LinearSystem}
        constructors{end + 1} = constructor{1};
        try
            % Asking makes the handle take hold, although Octave has no answer for a class.
            nargin(constructors{end});
        catch
        end
    end
end
end
